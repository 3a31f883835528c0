import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type CompletionItem,
  CompletionItemKind,
  type DocumentSymbol,
  type Location,
  type Position,
  SymbolKind,
} from "vscode-languageserver/node.js";
import { readLeniently } from "../../content/source/checks/frames.ts";
import { missingId } from "../../content/source/checks/page/problems.ts";
import { attempt } from "../../content/source/checks/page/summary.ts";
import { complete } from "../../content/tools/authoring/completion.ts";
import { sourceOf } from "../../content/tools/authoring/edits.ts";
import { addMissingIds } from "../../content/tools/authoring/ids.ts";
import { type OutlineEntry, outlineOf, targetsAt } from "../../content/tools/authoring/navigation.ts";
import { escapeAttribute, SourceText, type XmlElement } from "../../content/xml/index.ts";
import type { Project } from "./project.ts";
import { normalized, offsetOf, pointOf, rangeOf } from "./ranges.ts";

export interface Subject {
  project: Project;
  file: string;
}

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.nisaba`;
const ITEM_KINDS = { file: CompletionItemKind.File, page: CompletionItemKind.Module, id: CompletionItemKind.Reference };
const SYMBOL_KINDS: Readonly<Record<string, SymbolKind>> = {
  book: SymbolKind.Package,
  subcollection: SymbolKind.Namespace,
  module: SymbolKind.File,
  section: SymbolKind.Namespace,
  glossary: SymbolKind.Namespace,
  definition: SymbolKind.Key,
  table: SymbolKind.Array,
  exercise: SymbolKind.Function,
};

export function completions({ project, file }: Subject, position: Position): CompletionItem[] {
  const { survey, repository } = project.snapshot;
  if (!survey || repository.files.find(file).kind !== "file") return [];
  const text = normalized(readLeniently(repository.files, file));
  const completion = complete(survey, file, text, offsetOf(text, position));
  if (!completion) return [];
  const range = rangeOf(new SourceText(file, text), completion);
  return completion.suggestions.map(({ kind, value, detail, fresh }, index) => ({
    label: value,
    kind: ITEM_KINDS[kind],
    detail,
    // A page is found by its title too.
    filterText: kind === "page" ? `${value} ${detail}` : value,
    sortText: `${fresh ? 0 : 1}${String(index).padStart(6, "0")}`,
    textEdit: { range, newText: escapeAttribute(value).replaceAll("'", "&apos;") },
  }));
}

export function definitions(subject: Subject, position: Position): Location[] {
  const [root, { survey }] = [rootOf(subject), subject.project.snapshot];
  if (!root || !survey) return [];
  return targetsAt(root, offsetOf(sourceOf(root).text, position), survey).map((target) => ({
    uri: subject.project.uriOf(target.file),
    range: { start: pointOf(target), end: pointOf(target) },
  }));
}

export function symbols(subject: Subject): DocumentSymbol[] {
  const root = rootOf(subject);
  if (!root) return [];
  const symbol = ({ title, kind, extent, entries }: OutlineEntry): DocumentSymbol => ({
    name: title,
    detail: kind,
    kind: SYMBOL_KINDS[kind] ?? SymbolKind.Object,
    range: rangeOf(sourceOf(root), extent),
    selectionRange: rangeOf(sourceOf(root), { start: extent.start, end: extent.contentStart }),
    children: entries.map(symbol),
  });
  return outlineOf(root, subject.project.snapshot.survey).map(symbol);
}

export function codeActions(subject: Subject, { textDocument, context }: CodeActionParams): CodeAction[] {
  const wanted = (kind: string): boolean => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const kind = [CodeActionKind.QuickFix, FIX_ALL].find(wanted);
  const root = kind ? rootOf(subject) : undefined;
  const edits = root
    ? addMissingIds(root).map((edit) => ({ range: rangeOf(sourceOf(root), edit), newText: edit.text }))
    : [];
  if (edits.length === 0) return [];
  const diagnostics = context.diagnostics.filter(({ code }) => code === missingId.code);
  return [
    {
      title: "Add missing ids",
      kind,
      diagnostics,
      isPreferred: diagnostics.length > 0,
      edit: { changes: { [textDocument.uri]: edits } },
    },
  ];
}

/** Nothing while the file is malformed, which its diagnostics say. */
function rootOf({ project, file }: Subject): XmlElement | undefined {
  return attempt(
    () => project.snapshot.repository.readXml(file),
    () => undefined,
  );
}
