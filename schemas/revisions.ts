/** A commit, with what is known of its place among the others. */
export interface Revision {
  commit: string;
  /** The commit's own date. */
  date?: string;
  /** When it was pushed or asked for. A retry keeps this. */
  askedAt: string;
  /** Commits that the forge said it was pushed on top of. */
  follows?: string[];
}

/** Ancestry decides where it is known, since clocks can be wrong. Then come the commits' dates, and then ours. */
export function isOlder(one: Revision, other: Revision): boolean {
  if (one.commit === other.commit) return false;
  if (other.follows?.includes(one.commit)) return true;
  if (one.follows?.includes(other.commit)) return false;
  const apart = Date.parse(one.date ?? "") - Date.parse(other.date ?? "");
  return apart ? apart < 0 : one.askedAt < other.askedAt;
}
