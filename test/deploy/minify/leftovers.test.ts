import { minify } from "terser";
import { expect, test } from "vitest";
import { parseScript } from "../../../deploy/minify/edits.ts";
import { foldLists, joinFirstValues, unwrapCalls } from "../../../deploy/minify/leftovers.ts";

async function after(pass, text) {
  const tree = parseScript(text);
  pass(tree);
  const options = { parse: { spidermonkey: true }, compress: false, mangle: false };
  return (await minify(tree as never, options as never)).code;
}

test.each([
  [foldLists, "f([5,{a:-7}].length);", "f(2);"],
  [foldLists, "f([5,7].map(()=>-1/0));", "f([-1/0,-1/0]);"],
  [unwrapCalls, "f((()=>a)());", "f(a);"],
  [unwrapCalls, "(()=>{f();g()})();", "f(),g();"],
  [joinFirstValues, "var a,b,c;b=1,a=[];c=f();", "var a=[],b=1,c;c=f();"],
])("%o shortens %s", async (pass, text, shorter) => {
  expect(await after(pass, text)).toBe(shorter);
});

test.each([
  [foldLists, "f([g()].length);"],
  [foldLists, "f([5][length]);"],
  [foldLists, "f([5,7].map(a=>a));"],
  [unwrapCalls, "f((a=>a)());"],
  [unwrapCalls, "f((()=>1)(g()));"],
  [unwrapCalls, "f((()=>{g()})());"],
  [unwrapCalls, "(()=>{var a=1;f(a)})();"],
  [joinFirstValues, "var a,b;f();a=1;"],
  [joinFirstValues, "var a,b;a=b;b=1;"],
  [joinFirstValues, "var a;a+=1;"],
])("%o leaves %s", async (pass, text) => {
  expect(await after(pass, text)).toBe(text);
});
