/** Writes the least that is an xlsx file. Style 1 is a time of day, and style 2 a date and time. */
import { gzipSync } from "node:zlib";

export function zip(parts) {
  const words = (...values) => Buffer.from(new Uint32Array(values).buffer);
  const hex = (text) => Buffer.from(text, "hex");
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [name, text] of Object.entries(parts)) {
    // A gzip file holds the deflated bytes, their CRC and their length.
    const gzip = gzipSync(text);
    const packed = gzip.subarray(10, -8);
    const sizes = words(
      gzip.readUInt32LE(gzip.length - 8),
      packed.length,
      Buffer.byteLength(text),
      name.length,
    );
    const header = Buffer.concat([hex("14000000080000002100"), sizes]);
    const listing = [hex("504b01021400"), header, Buffer.alloc(10), words(body.length), Buffer.from(name)];
    directory = Buffer.concat([directory, ...listing]);
    body = Buffer.concat([body, hex("504b0304"), header, Buffer.from(name), packed]);
  }
  const counts = Object.keys(parts).length * 0x10001;
  return Buffer.concat([
    body,
    directory,
    hex("504b0506"),
    words(0, counts, directory.length, body.length),
    hex("0000"),
  ]);
}

export function workbook(...sheets) {
  const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (tag) => sheets.map((_, index) => tag(index + 1)).join("");
  return zip({
    "xl/workbook.xml": `<workbook xmlns:r="${office}"><sheets>${each((n) => `<sheet name="S${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((n) => `<Relationship Id="r${n}" Type="${office}/worksheet" Target="s${n}.xml"/>`)}<Relationship Id="s" Type="${office}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs>${[0, 20, 22].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map((rows, index) => [
        `xl/s${index + 1}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  });
}

export const text = (address, value) => `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
