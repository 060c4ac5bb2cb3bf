// Writes normalization.bin, which NormalizationTable.cs reads. Run it with a Node that knows a newer Unicode version.
// The facts are those of the Unicode Character Database (Unicode, Inc., Unicode License v3), as observed through Node's ICU.
import { writeFileSync } from 'node:fs';

const formatVersion = 1;
const text = (...points) => String.fromCodePoint(...points);
const pointsOf = (string) => [...string].map((character) => character.codePointAt(0));
const isHangulSyllable = (point) => point >= 0xac00 && point <= 0xd7a3;
const isSurrogate = (point) => point >= 0xd800 && point <= 0xdfff;
const all = [...Array(0x110000).keys()].filter((point) => !isSurrogate(point) && !isHangulSyllable(point));
const changes = (string, form) => string.normalize(form) !== string;

const decompositions =
  all.filter((point) => changes(text(point), 'NFKD')).map((point) => [point, ...pointsOf(text(point).normalize('NFKD'))]);

// Only the order of combining classes matters, and reordering shows it. U+0334 has the lowest class and U+0345 the highest.
const sortsAfter = (a, b) => changes(text(a, b), 'NFD');
const marks = all.filter((point) => !changes(text(point), 'NFD') && (sortsAfter(point, 0x334) || sortsAfter(0x345, point)));
const classes = [];
for (const mark of marks) {
  if (classes.every((other) => sortsAfter(mark, other) || sortsAfter(other, mark))) classes.push(mark);
}
const ranks = marks.map((mark) => [mark, 1 + classes.filter((other) => sortsAfter(mark, other)).length]);

// A primary composite is put together from left to right, so its last step adds the last point of its decomposition.
const compositions = all.filter((point) => changes(text(point), 'NFD') && !changes(text(point), 'NFC')).map((point) => {
  const parts = pointsOf(text(point).normalize('NFD'));
  return [point, ...pointsOf(text(...parts.slice(0, -1)).normalize('NFC')), parts.at(-1)];
});

const varint = (number) => (number < 0x80 ? [number] : [(number & 0x7f) | 0x80, ...varint(number >> 7)]);
const section = (rows) =>
  [rows.length, ...rows.flatMap(([point, ...values], i) => [point - (rows[i - 1]?.[0] ?? 0), values.length, ...values])];
const numbers = [formatVersion, ...[decompositions, ranks, compositions].flatMap(section)];
writeFileSync(new URL('normalization.bin', import.meta.url), Uint8Array.from(numbers.flatMap(varint)));
console.log(`Unicode ${process.versions.unicode}: ${decompositions.length} decompositions, ${compositions.length} compositions`);
