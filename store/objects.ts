export interface StoredObject {
  key: string;
  size: number;
  modified: Date;
}

/** What a bucket tells a reader about a file. A folder has no place for it. */
export interface ObjectDetails {
  contentType?: string;
  cacheControl?: string;
  metadata?: Record<string, string>;
}

/** A folder or a bucket. A write is seen whole or not at all. */
export interface ObjectStore {
  /** The folder's path or the `s3://` address. */
  readonly location: string;
  get(key: string): Promise<Buffer | undefined>;
  put(key: string, data: string | Uint8Array, contentType?: string): Promise<void>;
  /** Writes only if the key is free, and says whether it was. */
  create(key: string, data: string | Uint8Array): Promise<boolean>;
  /** Stores a file that never changes afterwards. A folder store may keep it by hard link. */
  putFile(key: string, path: string, details?: ObjectDetails): Promise<void>;
  /** Some bytes of an object. Only a store in which each request is dear has this, and packs its small blobs. */
  getPart?(key: string, start: number, end: number): Promise<Buffer | undefined>;
  /** Copies an object to a new file, which must then never change, and says whether the object exists. */
  getFile(key: string, path: string): Promise<boolean>;
  /** The sizes of those keys that exist. */
  sizes(keys: readonly string[]): Promise<Map<string, number>>;
  /** Everything below a folder, whose name ends with a slash, in no promised order. */
  list(folder: string): AsyncIterable<StoredObject>;
  delete(keys: readonly string[]): Promise<void>;
  close(): void;
}

export async function openObjects(location: string): Promise<ObjectStore> {
  // Loading the S3 client takes longer than some whole commands.
  if (location.startsWith("s3://")) return (await import("./s3.ts")).S3Store.open(location);
  return new (await import("./folder.ts")).FolderStore(location);
}

/** An object's JSON. One that is missing or damaged gives nothing, so use this for what can be made again. */
export async function getJson<Shape>(objects: ObjectStore, key: string): Promise<Shape | undefined> {
  const data = await objects.get(key);
  try {
    return data && JSON.parse(data.toString());
  } catch {
    return undefined;
  }
}
