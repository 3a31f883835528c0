import { posix } from "node:path";
import type { XmlElement } from "../../xml/index.ts";
import type { RepositoryFiles } from "./files.ts";

export const CONTAINER_FILE = "META-INF/books.xml";
export const STYLES_FOLDER = "styles";

/** Folders from the repository's root, without a slash at either end. */
export interface Roots {
  books: string;
  pages: string;
  media: string;
  /** H5P exercises: what `{INTERACTIVES_ROOT}` stands for. */
  public: string;
  private: string;
}

export const ROOT_VARIABLES: Readonly<Record<keyof Roots, { name: string; usual: string }>> = {
  books: { name: "BOOKS_ROOT", usual: "collections" },
  pages: { name: "PAGES_ROOT", usual: "modules" },
  media: { name: "MEDIA_ROOT", usual: "media" },
  public: { name: "PUBLIC_ROOT", usual: "interactives" },
  private: { name: "PRIVATE_ROOT", usual: "private" },
};

/** A `book` of `books.xml`. */
export interface Book {
  slug: string;
  style: string;
  /** The path of its collection. */
  file: string;
  element: XmlElement;
}

export interface Container {
  root: XmlElement;
  roots: Roots;
  books: Book[];
}

export function readContainer(root: XmlElement, files: RepositoryFiles): Container {
  const folder = (key: keyof Roots): string => {
    const { name, usual } = ROOT_VARIABLES[key];
    const variable = root.elements("var").findLast((element) => element.attr("name") === name);
    return files.find((variable?.attr("value")?.trim() ?? usual).replace(/^\/+/, "")).path;
  };
  const roots = {
    books: folder("books"),
    pages: folder("pages"),
    media: folder("media"),
    public: folder("public"),
    private: folder("private"),
  };
  const books = root.elements("book").map((element) => {
    const slug = (element.attr("slug") ?? "").trim().normalize("NFC");
    const href = element.attr("href")?.trim() || `${slug}.collection.xml`;
    // An href starts from books.xml. One that finds nothing there may start from the books' root.
    const usual = files.resolve(CONTAINER_FILE, href);
    const moved = usual.kind === "missing" ? files.resolve(posix.join(roots.books, "books.xml"), href) : usual;
    const file = moved.kind === "file" ? moved.path : usual.path;
    return { slug, style: element.attr("style")?.trim() || "default", file, element };
  });
  return { root, roots, books };
}
