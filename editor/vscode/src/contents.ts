import { EventEmitter, ThemeIcon, type TreeDataProvider, TreeItem, TreeItemCollapsibleState, Uri } from "vscode";
import type { OrphansResult, TocNode, TocResult } from "../../lsp/protocol.ts";

export type Ask = <Result>(method: string, params: object) => Promise<Result>;

/** A row of the tree. `kind` is also what the menus in package.json test. */
export interface Row {
  kind: "book" | "group" | "page" | "folder" | "unlisted" | "file";
  /** It stays the same when the row moves, so that a chapter stays open. */
  key: string;
  label: string;
  description?: string;
  uri?: string;
  /** The id of a page. */
  id?: string;
  root?: string;
  book?: string;
  path: number[];
  isLast?: boolean;
  rows?: Row[];
}

const ICONS = { book: "book", group: "folder", page: "note", folder: "archive", unlisted: "note", file: "file-media" };

export class Contents implements TreeDataProvider<Row> {
  readonly #changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.#changed.event;

  constructor(private readonly ask: Ask) {}

  refresh(): void {
    this.#changed.fire();
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    if (parent) return parent.rows ?? [];
    const [{ books }, { pages, files }] = await Promise.all([
      this.ask<TocResult>("nisaba/toc", {}),
      this.ask<OrphansResult>("nisaba/orphans", {}),
    ]);
    const unlisted = pages.map(
      ({ title, ...page }): Row => ({
        ...page,
        kind: "unlisted",
        key: page.uri,
        label: title,
        description: page.id,
        path: [],
      }),
    );
    const unused = files.map(({ path, uri }): Row => ({ kind: "file", key: uri, label: path, uri, path: [] }));
    return [...books.map(bookRow), ...folder("Pages in no book", unlisted), ...folder("Unused files", unused)];
  }

  getTreeItem({ kind, key, label, description, uri, rows }: Row): TreeItem {
    const { None, Collapsed, Expanded } = TreeItemCollapsibleState;
    const item = new TreeItem(label, rows ? (kind === "book" ? Expanded : Collapsed) : None);
    Object.assign(item, { id: key, description, contextValue: kind, iconPath: new ThemeIcon(ICONS[kind]) });
    if (uri) {
      // The file's problems then colour its row.
      item.resourceUri = Uri.parse(uri);
      if (!rows) item.command = { command: "vscode.open", title: "Open", arguments: [item.resourceUri] };
    }
    return item;
  }
}

function bookRow({ root, slug: book, title, uri, readable, entries }: TocResult["books"][number], index: number): Row {
  const keys = new Set<string>();
  const row = (node: TocNode, at: number, siblings: TocNode[]): Row => {
    // A book with an error may list a page twice, and VS Code refuses two rows with one id.
    const name = `${index} ${node.kind === "page" ? node.id : `/${node.title}`}`;
    const key = keys.has(name) ? `${name} ${node.path.join(".")}` : name;
    keys.add(key);
    const common = { key, label: node.title, root, book, path: node.path, isLast: at === siblings.length - 1 };
    if (node.kind !== "page") return { ...common, kind: "group", rows: node.entries.map(row) };
    return { ...common, kind: "page", id: node.id, uri: node.uri, description: node.missing ? "missing" : node.id };
  };
  const common = { key: String(index), label: title, uri, root, book, path: [] };
  return readable
    ? { ...common, kind: "book", rows: entries.map(row) }
    : { ...common, kind: "file", description: "cannot be read" };
}

function folder(label: string, rows: Row[]): Row[] {
  return rows.length > 0
    ? [{ kind: "folder", key: label, label, description: String(rows.length), path: [], rows }]
    : [];
}
