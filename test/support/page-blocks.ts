/**
 * The commands of a Markdown page: its `sh` and `js` blocks. A `text` block straight after one shows what it
 * prints. Lines may be left out of that, and … stands for any text. A comment straight before a block may hold
 * notes, parted by semicolons:
 *
 *     <!-- test: skip REASON -->     It is not run.
 *     <!-- test: needs NAME… -->     It is skipped without these programs; espruino means ESPRUINO_BIN.
 *     <!-- test: exit CODE -->       It must exit with this, not with 0.
 *     <!-- test: background -->      It runs until the page ends. The next block waits for what it prints.
 *     <!-- test: repeat -->          It is run again until it passes, as a person looks again.
 */
const NOTES = ["skip", "needs", "exit", "background", "repeat"];
const BLOCK = /^(?:<!-- test: (.*) -->\n+)?```(\w*)\n([\s\S]*?)^```$(?:\n+```text\n([\s\S]*?)^```$)?/gm;

export function blocksOf(markdown) {
  const matches = [...markdown.matchAll(BLOCK)].filter((match) => ["sh", "js"].includes(match[2]));
  return matches.map(({ 1: comment, 2: language, 3: script, 4: shown = "", index }) => {
    const line = markdown.slice(0, index).split("\n").length;
    const notes = {};
    for (const note of comment?.split(";") ?? []) {
      const [name, ...words] = note.trim().split(" ");
      if (!NOTES.includes(name)) throw new Error(`Line ${line}: "${name}" is none of ${NOTES.join(", ")}.`);
      notes[name] = words;
    }
    if (notes.background && !shown) throw new Error(`Line ${line}: show what the background block prints.`);
    return { line, language, script, shown, notes };
  });
}

function linesOf(text) {
  return text
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "))
    .filter(Boolean);
}

/** The first shown line that the output does not have in its turn, or undefined. */
export function missingLine(shown, output) {
  const printed = linesOf(output);
  let at = -1;
  return linesOf(shown).find((line) => {
    const pattern = new RegExp(`^${line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", ".*")}$`);
    at = printed.findIndex((text, i) => i > at && pattern.test(text));
    return at < 0;
  });
}
