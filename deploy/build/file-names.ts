/** A file name for each id, which stays inside its folder and apart from the others on any system. */

const DEVICE_NAMES = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
const MOST_CHARACTERS = 60;

function escaped(text: string): string {
  return [...Buffer.from(text)].map((byte) => `%${byte.toString(16).padStart(2, "0")}`).join("");
}

/** Most ids are their own name. One that is long, or differs from another only in case, ends in ~INDEX. */
export function fileNamesOf(ids: string[]): string[] {
  const taken = new Set<string>();
  return ids.map((id, index) => {
    const safe = id.replace(/^\.|[/\\:*?"<>|%~\p{C}]/gu, escaped);
    const name = DEVICE_NAMES.test(safe) ? escaped(safe[0]) + safe.slice(1) : safe;
    const look = name.normalize().toLowerCase();
    const characters = [...name];
    if (taken.has(look) || characters.length > MOST_CHARACTERS)
      return `${characters.slice(0, MOST_CHARACTERS).join("")}~${index}`;
    taken.add(look);
    return name;
  });
}
