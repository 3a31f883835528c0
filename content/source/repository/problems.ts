import { problem } from "../../diagnostics/index.ts";

export const unreadableFile = problem<{ path: string; reason: string }>("unreadable-file", {
  severity: "error",
  about: "A file that the books need cannot be opened.",
  message: ({ path, reason }) => `${path} cannot be read: ${reason}.`,
  hint: "Check that the file is there, and that you are allowed to read it.",
});

export const outsideRepository = problem<{ path: string }>("outside-repository", {
  severity: "error",
  about: "A path or a symbolic link leads out of the repository.",
  message: ({ path }) => `"${path}" leads out of the repository.`,
  hint: "Copy the file into the repository, and name it by a relative path such as ../../media/picture.png.",
});

export const fileTooLarge = problem<{ path: string; size: number; limit: number }>("file-too-large", {
  severity: "error",
  about: "An XML file is above 32 MB, or a picture or linked file above 512 MB.",
  message: ({ path, size, limit }) =>
    `${path} has ${Math.ceil(size / 2 ** 20)} MB. The limit is ${limit / 2 ** 20} MB.`,
  hint: "Split a page into several, scale a picture down, or put a video on the web and link to it.",
});

export const lfsPointer = problem<{ path: string }>("lfs-pointer", {
  severity: "error",
  about: "A file is a Git LFS pointer, and its real content has not been fetched.",
  message: ({ path }) => `${path} is a Git LFS pointer, not the file itself.`,
  hint: 'Run "git lfs pull" in a clone and build that folder, or commit the file without LFS.',
});
