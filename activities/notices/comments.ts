import { randomUUID } from "node:crypto";
import type { Review, ReviewActivities } from "../../schemas/review.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";
import { getJson, type ObjectStore } from "../../store/objects.ts";
import { commentKey, type Pull, type PullComment, readPull } from "../../store/pulls.ts";
import { serviceFile } from "../../store/service-files.ts";
import { commentText } from "./comment-text.ts";
import { ForgePull, tokenOf } from "./forge.ts";
import { deliver } from "./sending.ts";

export type Reviewer = (
  pull: Pull,
  mergeBase: (commit: string) => Promise<string | undefined>,
) => Promise<Review | undefined>;

export function createReviewActivities({ objects, builds }: Store, reviewOf: Reviewer): ReviewActivities {
  return {
    async updateComment(id) {
      const pull = await readPull(objects, id);
      const record = await builds.stored(pull?.build ?? "");
      const target = pull?.audience.status;
      if (!pull || !record || !target) return "done";
      let review: Review | undefined;
      await deliver(objects, serviceFile(record.id, "comment.json"), "The request's comment", async () => {
        const forge = new ForgePull(target, tokenOf(record.request.source), pull.number);
        review = await reviewOf(pull, (commit) => forge.mergeBase(pull.target, commit));
        if (review) await writeComment(objects, commentKey(id), forge, commentText(review));
      });
      return review?.changes === "waiting" ? "waiting" : "done";
    },
  };
}

/** Adds the comment, or edits it. Its mark is saved first, so that one whose answer was lost is not added twice. */
export async function writeComment(objects: ObjectStore, key: string, forge: ForgePull, text: string): Promise<void> {
  const known = await getJson<PullComment>(objects, key);
  const digest = sha256(text);
  if (known?.digest === digest) return;
  const save = (comment: PullComment): Promise<void> => objects.put(key, JSON.stringify(comment));
  const lead = (mark: string): string => `<!-- nisaba ${mark} -->`;
  const old = known && (known.id ?? (await forge.findComment(lead(known.mark))));
  if (known && old) {
    // If the edit's answer is lost, nobody knows what the comment says.
    await save({ mark: known.mark, id: old });
    if (await forge.editComment(old, `${lead(known.mark)}\n\n${text}`))
      return save({ mark: known.mark, id: old, digest });
  }
  const mark = randomUUID();
  await save({ mark });
  await save({ mark, id: await forge.addComment(`${lead(mark)}\n\n${text}`), digest });
}
