import { type DataTransfer, DataTransferItem, type TreeDragAndDropController, Uri, window, workspace } from "vscode";
import type { EditMethod, EditParams, EditResult } from "../../lsp/protocol.ts";
import type { Ask, Row } from "./contents.ts";

const ROW_TYPE = "application/vnd.code.tree.nisaba.contents";

/** Turns the tree's menus, and dragging in it, into the language server's requests. */
export class Editing implements TreeDragAndDropController<Row> {
  readonly dragMimeTypes = [ROW_TYPE];
  readonly dropMimeTypes = [ROW_TYPE];

  constructor(private readonly ask: Ask) {}

  async addPage(at: Row, ancillary = false): Promise<void> {
    const title = await window.showInputBox({ prompt: `The new ${ancillary ? "ancillary" : "page"}'s title` });
    const result = title ? await this.#edit("nisaba/addPage", { ...placeAt(at, true), title, ancillary }) : undefined;
    if (result?.page) await window.showTextDocument(Uri.parse(result.page.uri));
  }

  async addChapter(at: Row): Promise<void> {
    const title = await window.showInputBox({ prompt: "The new chapter's title" });
    if (title) await this.#edit("nisaba/addChapter", { ...placeAt(at, true), title });
  }

  async rename(row: Row): Promise<void> {
    const title = await window.showInputBox({ prompt: "The new title", value: row.label });
    if (title && title !== row.label) await this.#edit("nisaba/rename", { ...addressOf(row), title });
  }

  async shift(row: Row, direction: "up" | "down"): Promise<void> {
    const own = row.path.at(-1) ?? 0;
    const to = { book: row.book ?? "", parent: row.path.slice(0, -1), index: direction === "up" ? own - 1 : own + 2 };
    if (direction === "up" ? own > 0 : !row.isLast) await this.#edit("nisaba/move", { ...addressOf(row), to });
  }

  async remove(row: Row): Promise<void> {
    const options = {
      modal: true,
      detail: 'No file is deleted. Pages that no book holds are listed under "Pages in no book".',
    };
    const answer = await window.showWarningMessage(`Remove "${row.label}" from the book?`, options, "Remove");
    if (answer) await this.#edit("nisaba/remove", addressOf(row));
  }

  handleDrag([row]: readonly Row[], transfer: DataTransfer): void {
    if (row && ["page", "group", "unlisted"].includes(row.kind)) transfer.set(ROW_TYPE, new DataTransferItem([row]));
  }

  /** A row dropped on a book, or a page dropped on a chapter, goes into it. Otherwise it takes its target's place. */
  async handleDrop(target: Row | undefined, transfer: DataTransfer): Promise<void> {
    const [row]: (Row | undefined)[] = transfer.get(ROW_TYPE)?.value ?? [];
    if (!row || !target?.book || row.key === target.key) return;
    if (row.root !== target.root) {
      void window.showErrorMessage("A page cannot be moved to another repository.");
      return;
    }
    const to = placeAt(
      target,
      row.kind !== "group" || target.kind === "book" || target.rows?.length === 0,
      movesDown(row, target),
    );
    if (row.kind === "unlisted") await this.#edit("nisaba/addPage", { ...to, id: row.id });
    else await this.#edit("nisaba/move", { ...addressOf(row), to });
  }

  async #edit<Method extends EditMethod>(method: Method, params: EditParams<Method>): Promise<EditResult | undefined> {
    try {
      const unsaved = new Set(workspace.textDocuments.filter(({ isDirty }) => isDirty));
      const result = await this.ask<EditResult>(method, params);
      // Saving what the author has left unsaved is the author's choice.
      const changed = workspace.textDocuments.filter((document) => result.changed.includes(document.uri.toString()));
      await Promise.all(changed.filter((document) => !unsaved.has(document)).map((document) => document.save()));
      return result;
    } catch (error) {
      void window.showErrorMessage(error instanceof Error ? error.message : String(error));
      return undefined;
    }
  }
}

function addressOf({ root, book = "", path, id, label }: Row): EditParams<"nisaba/remove"> {
  return { root, book, path, expect: id ?? label };
}

/** Inside a row that holds others, if that is wanted, else beside it. */
function placeAt({ root, book = "", path, rows }: Row, inside: boolean, after = true): EditParams<"nisaba/addPage"> {
  if (rows && inside) return { root, book, parent: path };
  return { root, book, parent: path.slice(0, -1), index: (path.at(-1) ?? 0) + (after ? 1 : 0) };
}

function movesDown(row: Row, target: Row): boolean {
  const siblings = row.book === target.book && row.path.slice(0, -1).join() === target.path.slice(0, -1).join();
  return siblings && (row.path.at(-1) ?? 0) < (target.path.at(-1) ?? 0);
}
