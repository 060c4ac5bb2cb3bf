// Unicode normalisation by Node's ICU, and BIP39's word lists as @scure/bip39 has them.
import { answer } from '../oracle.js';

const listOf = async (language) => (await import(`@scure/bip39/wordlists/${language.split('-').reverse().join('-')}.js`)).wordlist;
const unassignedOrPrivate = /[\p{Cn}\p{Co}\p{Cs}]/u;

await answer(async ({ texts = [], languages = [], everyCharacter = false }) => {
  if (everyCharacter) {
    // One text a block of 256. A character stands alone, and between marks of two classes, where its own class shows.
    const characters = (block) => Array.from({ length: 256 }, (_, low) => String.fromCodePoint(block * 256 + low));
    const inContext = (c) => `${c} a\u0301${c}\u0323 `;
    texts =
      Array.from({ length: 0x1100 }, (_, block) => characters(block).filter((c) => !unassignedOrPrivate.test(c)).map(inContext).join(''));
  }
  return {
    unicode: process.versions.unicode,
    texts: texts.filter(Boolean).map((text) => [text, text.normalize('NFKD'), text.normalize('NFKC')]),
    lists: await Promise.all(languages.map(listOf)),
  };
});
