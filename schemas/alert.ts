// What passes between the workflow `alert` and its activities. Histories hold these, so add only optional fields.

export const ALERT_EVENTS = ["failure", "recovery", "approval"] as const;

/** A build that has ended, or a change that left a release waiting for approval. */
export type AlertCause = { build: string } | { change: string; place: string; book: string };

/** A notice for people. */
export interface Alert {
  id: string;
  event: (typeof ALERT_EVENTS)[number];
  /** Nisaba's own words. All that follows may hold a book's. */
  headline: string;
  about: string;
  facts: [label: string, value: string][];
  repository?: string;
  build?: string;
  url?: string;
}

export interface AlertActivities {
  /** Gives nothing if there is nothing to tell. `recipients` stand for entries of the config, and hold no secret. */
  composeAlert(cause: AlertCause): Promise<{ alert: Alert; recipients: string[] } | undefined>;
  sendAlert(alert: Alert, recipient: string): Promise<void>;
}
