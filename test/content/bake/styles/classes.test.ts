import { expect, test } from "vitest";
import { bake, exercise, note, para, section } from "./samples.ts";

const warnings = async (style, pages) =>
  (await bake(style, pages)).diagnostics.filter(({ code }) => code === "class-without-rule");

const classed = (name: string) => exercise("Q").replace("<exercise", `$& class="${name}"`);

test("each class without a rule is named once, at its first place, with the class that was meant", async () => {
  const slip = section("sumary", para("x"));
  const pages = { m1: `${para("")}\n${slip}`, m2: slip + note("dig-depper", para("y")) + classed("riddle") };
  expect(await warnings("psychology", pages)).toMatchObject([
    {
      message: 'The style has no rule for sections of the class "sumary", so this one and 1 more stay as they are.',
      hint: expect.stringContaining('Did you mean "summary"?'),
      file: "modules/m1/index.cnxml",
      line: 10,
    },
    {
      message: expect.stringContaining('notes of the class "dig-depper"'),
      hint: expect.stringContaining("dig-deeper"),
    },
    { message: expect.stringContaining('exercises of the class "riddle"') },
  ]);
});

test("what a rule takes care of, or a style knowingly leaves alone, is not named", async () => {
  const content = [
    note("psychology dig-deeper", para("One of its classes has a rule.")),
    note("unnumbered", para("")),
    section("review-questions", section("verbal", classed("set-2"))),
    section("contrib-auth", para("")),
  ];
  expect(await warnings("psychology", { m1: content.join("") })).toEqual([]);
  expect(await warnings("default", { m1: note("any", para("")) + classed("riddle") })).toEqual([]);
});

test("ignoreClasses adds to the list of the style that is extended", async () => {
  const m1 = ["contrib-auth", "thanks", "other"].map((name) => section(name, para(""))).join("");
  expect(await warnings({ extends: "psychology", ignoreClasses: ["thanks"] }, { m1 })).toMatchObject([
    { message: expect.stringContaining('"other"') },
  ]);
});
