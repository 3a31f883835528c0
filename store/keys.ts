const HASH = "[0-9a-f]{64}";
const ID = "[\\w-]+";
const TEMPORARY = "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\\.tmp";

/** The names of all that `gc` and the trimming of the blob cache may remove. */
const SHAPES = [
  `blobs/[0-9a-f]{2}/${HASH}`,
  `blobs/${TEMPORARY}`,
  `(trees|cache|similar|last-runs|verdicts|deliveries|approved|outcomes|sessions)/${HASH}\\.json`,
  `pushes/${HASH}/${ID}\\.json`,
  `(places|pack-indexes)/${HASH}/${HASH}\\.json`,
  `packs/${HASH}`,
  `pins/${ID}\\.${HASH}`,
  `runs/${ID}/[\\w.-]+\\.(json|job|log)`,
  `runs/${ID}/service/(callback-url|\\w+\\.json)`,
];
const OWN_KEY = new RegExp(`^(${SHAPES.join("|")})(\\.${TEMPORARY})?$`);

/** Whether a key is one that Nisaba makes, whole or half written. */
export function isOwnKey(key: string): boolean {
  return OWN_KEY.test(key);
}

export function blobKey(hash: string): string {
  return `blobs/${hash.slice(0, 2)}/${hash}`;
}
