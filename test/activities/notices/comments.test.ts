import { json } from "node:stream/consumers";
import { expect, type TestContext, test } from "vitest";
import { commentText } from "../../../activities/notices/comment-text.ts";
import { writeComment } from "../../../activities/notices/comments.ts";
import { ForgePull } from "../../../activities/notices/forge.ts";
import { codeSpan } from "../../../activities/notices/text.ts";
import { listen } from "../../support/http.ts";
import { newStore } from "../../support/stores.ts";

const [BASE, HEAD] = ["b".repeat(40), "c".repeat(40)];

// The routes, the signing in and the paging are those of each forge's API documentation.
const APIS = {
  github: {
    login: ["authorization", "Bearer planted"],
    list: "/repos/press/book/issues/7/comments",
    edit: /^PATCH \/repos\/press\/book\/issues\/comments\/(\d+)$/,
    base: [`/repos/press/book/compare/next/a%23b...${HEAD}?per_page=1`, { merge_base_commit: { sha: BASE } }],
  },
  gitlab: {
    login: ["private-token", "planted"],
    list: "/projects/press%2Fbook/merge_requests/7/notes",
    edit: /^PUT \/projects\/press%2Fbook\/merge_requests\/7\/notes\/(\d+)$/,
    base: [`/projects/press%2Fbook/repository/merge_base?refs%5B%5D=next%2Fa%23b&refs%5B%5D=${HEAD}`, { id: BASE }],
  },
} as const;

async function mockForge(context: TestContext, forge: keyof typeof APIS) {
  const { login, list, edit, base } = APIS[forge];
  const comments = Array.from({ length: 120 }, (_, id) => ({ id: id + 1, body: "<!-- nisaba 0 -->" }));
  const state = { comments, loseAnswer: false };
  const apiUrl = await listen(context, async (request, response) => {
    const answer = (status: number, body: unknown = {}) => void response.writeHead(status).end(JSON.stringify(body));
    const { pathname, searchParams } = new URL(request.url ?? "", "http://forge.invalid");
    if (request.headers[login[0]] !== login[1]) return answer(401);
    if (request.url === base[0]) return answer(200, base[1]);
    if (pathname === list && request.method === "GET") {
      const [page, size] = ["page", "per_page"].map((name) => Number(searchParams.get(name)));
      const isReversed = forge === "gitlab" && searchParams.get("sort") !== "asc";
      return answer(200, (isReversed ? comments.toReversed() : comments).slice((page - 1) * size, page * size));
    }
    if (pathname === list && request.method === "POST") {
      comments.push({ id: 1000 + comments.length, ...(await json(request)) });
      return state.loseAnswer ? answer(502) : answer(201, comments.at(-1));
    }
    const comment = comments.find(({ id }) => id === Number(edit.exec(`${request.method} ${pathname}`)?.[1]));
    return comment ? answer(200, Object.assign(comment, await json(request))) : answer(404);
  });
  return { state, pull: new ForgePull({ forge, apiUrl, repository: "press/book" }, "bot:planted", 7) };
}

test.for(["github", "gitlab"] as const)("%s has one comment, also after a lost answer", async (forge, context) => {
  const { state, pull } = await mockForge(context, forge);
  const { objects } = await newStore(context, "folder")();
  const write = (text: string) => writeComment(objects, "pulls/x.json", pull, text);
  const texts = () => state.comments.slice(120).map(({ body }) => body.split("\n").at(-1));
  expect([await pull.mergeBase("next/a#b", HEAD), await pull.mergeBase("gone", HEAD)]).toEqual([BASE, undefined]);

  state.loseAnswer = true;
  await expect(write("Building")).rejects.toMatchObject({ message: "It answered 502.", final: false });
  state.loseAnswer = false;
  state.comments.push({ id: 5000, body: `${state.comments[120].body}\nA copy` });
  await write("Built");
  await write("Failed");
  expect(texts()).toEqual(["Failed", "A copy"]);
  state.comments.splice(120, 1);
  await write("Built again");
  expect(texts()).toEqual(["A copy", "Built again"]);
});

test("a book's text cannot leave its code span, begin a line, or make the comment too long", () => {
  expect(codeSpan("`a`` @all\n\n/merge \u202E")).toBe("``` `a`` @all /merge ```");
  const hostile = `\n/close @all ${"語".repeat(5000)}`;
  const problem = {
    code: "x",
    severity: "error",
    message: hostile,
    hint: hostile,
    file: hostile,
    url: "http://f/a)b c",
  };
  const books = Array.from({ length: 100 }, () => ({ title: hostile, lines: [] }));
  const review = { state: "failed", commit: HEAD, buildUrl: "http://n/b", previews: [], oldWarnings: 2 };
  const text = commentText({ ...review, problems: Array(21).fill(problem), changes: { base: BASE, books } });
  expect(text).toContain("](http://f/a%29b%20c)");
  expect(text.replace(/`[^`\n]*`/g, "")).not.toMatch(/@|\/close|語/);
  expect(Buffer.byteLength(text)).toBeLessThan(65_536);
  expect(text).toMatch(/too long for a comment\.$/);
});
