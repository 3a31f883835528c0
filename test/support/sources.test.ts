import { expect, test } from "vitest";
import { checkGitUrl, checkRef, expandRepository, withoutCredentials } from "../../support/sources.ts";

test.each([
  "--upload-pack=x",
  "ext::sh -c x",
  "fd::3",
  "ssh://-oProxyCommand=x/y",
  "a@b:-x",
  "https://a/b\nc",
  "ftp://a/b",
])("%j is no git URL, even from an operator", (url) => expect(() => checkGitUrl(url, true)).toThrow(/not a git URL/));

test.each([
  "/srv/book",
  "file:///srv/book",
  "git@forge.example:a/b.git",
  "ssh://forge.example/a",
  "git://forge.example/a",
])("only an operator may give %j", (url) => {
  expect(() => checkGitUrl(url, true)).not.toThrow();
  expect(() => checkGitUrl(url, false)).toThrow(/must use https or http/);
});

test.each(["-x", "+main", "a:b", "a..b", "a b", "a\nb", "refs/*", "a@{1}", ""])("%j is no ref", (ref) => {
  expect(() => checkRef(ref)).toThrow(/not a branch/);
});

test("keeps the refs that people use", () => {
  expect(["fix/#12", "édition-2", "v1.0", "@abc1234"].map(checkRef)).toEqual([
    "fix/#12",
    "édition-2",
    "v1.0",
    "abc1234",
  ]);
});

test("expands owner/name, and hides credentials", () => {
  expect(expandRepository("a/b.c", "https://forge.example/")).toBe("https://forge.example/a/b.c.git");
  expect(withoutCredentials("see https://u:p@ss@forge.example/a@b")).toBe("see https://forge.example/a@b");
});
