import { createAlertActivities, type Recipient } from "../activities/notices/alerts.ts";
import { createReviewActivities } from "../activities/notices/comments.ts";
import { codeSpan } from "../activities/notices/text.ts";
import { type AlertSetup, alertOf } from "../builds/alerts.ts";
import type { BuildControl } from "../builds/control.ts";
import { BuildList } from "../builds/list.ts";
import { type ReviewSetup, Reviews } from "../builds/review.ts";
import type { AlertActivities } from "../schemas/alert.ts";
import type { BuildRecord } from "../schemas/build.ts";
import type { ReviewActivities } from "../schemas/review.ts";
import type { Store } from "../store/index.ts";
import { editionOfBuild } from "./editions.ts";

const LINES_OF_A_KIND = 8;

/** The activities that write for people: the comments on pull requests, and the notices. */
export function createNoticeActivities(
  setup: Omit<AlertSetup, "list"> & { control: BuildControl; recipients: Recipient[] },
): ReviewActivities & AlertActivities {
  const { store, recipients } = setup;
  const context = { ...setup, list: new BuildList(store.builds) };
  const reviews = new Reviews({ ...context, compare: (before, after) => compareBuilds(store, [before, after]) });
  return {
    ...createReviewActivities(store, (pull, mergeBase) => reviews.of(pull, mergeBase)),
    ...createAlertActivities(store, recipients, (cause) => alertOf(context, cause)),
  };
}

async function compareBuilds(store: Store, records: [BuildRecord, BuildRecord]): ReturnType<ReviewSetup["compare"]> {
  const [{ compare }, { writeReport }, { summaryOf }] = await Promise.all([
    import("../content/tools/diff/index.ts"),
    import("../content/tools/diff/report.ts"),
    import("../content/tools/diff/summary.ts"),
  ]);
  const edition = (record: BuildRecord) => editionOfBuild(store, record, record.commit?.version ?? record.id);
  const [before, after] = await Promise.all([edition(records[0]), edition(records[1])]);
  const diff = await compare(before, after);
  const quoting = { title: codeSpan, literal: codeSpan };
  return {
    books: diff.books.map((book) => ({ title: book.title, lines: summaryOf(book, LINES_OF_A_KIND, quoting) })),
    html: await writeReport(diff, [before, after]),
  };
}
