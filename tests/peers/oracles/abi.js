import { AbiCoder, Fragment, getAddress, hexlify } from 'ethers';
import { answer } from '../oracle.js';

// Makes random parameter lists and values from a seed, and gives ethers' encoding of each with the ways to write it.
await answer(({ seed, count }) => {
  let state = seed;
  const below = (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = (...choices) => choices[below(choices.length)];
  const times = (length, make) => Array.from({ length }, (_, index) => make(index));
  const bytes = (length) => hexlify(Uint8Array.from(times(length, () => pick(0, 255, below(256)))));
  const members = (least, depth) => times(least + below(4), (index) => `${type(depth)} m${index}`).join(', ');

  function type(depth) {
    const shape = depth > 0 ? below(6) : 5;
    if (shape < 3) {
      return shape === 0 ? `(${members(1, depth - 1)})` : `${type(depth - 1)}[${shape === 1 ? '' : 1 + below(3)}]`;
    }
    return pick('address', 'bool', 'string', 'bytes', 'uint', `bytes${1 + below(32)}`, `uint${8 + 8 * below(32)}`, `int${8 + 8 * below(32)}`);
  }

  function value(param) {
    if (param.isTuple()) return Object.fromEntries(param.components.map((member) => [member.name, value(member)]));
    if (param.isArray()) return times(param.arrayLength < 0 ? below(4) : param.arrayLength, () => value(param.arrayChildren));
    const [, kind, size] = /^([a-z]+)(\d*)$/.exec(param.type);
    if (kind === 'address') return getAddress(bytes(20));
    if (kind === 'bool') return pick(true, false);
    if (kind === 'bytes') return bytes(size ? +size : pick(0, 31, 32, 33, below(70)));
    if (kind === 'string') return times(pick(0, 32, below(40)), () => pick(...'ab ,"\'\\[](){}:\n\0é€😀')).join('');
    const number = pick(0n, -1n, 1n << BigInt(size - 1), (1n << BigInt(size - 1)) - 1n, BigInt(bytes(size / 8)));
    return `${kind === 'int' ? BigInt.asIntN(+size, number) : BigInt.asUintN(+size, number)}`;
  }

  function castForm(param, item) {
    if (param.isTuple()) return `(${param.components.map((member) => castForm(member, item[member.name])).join(',')})`;
    if (param.isArray()) return `[${item.map((part) => castForm(param.arrayChildren, part)).join(', ')}]`;
    return param.type === 'string' ? JSON.stringify(item) : `${item}`;
  }

  return times(count, () => {
    const text = `function f(${members(0, 3)})`;
    const fragment = Fragment.from(text);
    const values = fragment.inputs.map(value);
    const written = (write) => fragment.inputs.map((param, i) => (typeof values[i] === 'string' ? values[i] : write(param, values[i])));
    return {
      text,
      abi: `[${fragment.format('json')}]`,
      values,
      json: written((_, item) => JSON.stringify(item)),
      cast: written(castForm),
      data: fragment.selector + AbiCoder.defaultAbiCoder().encode(fragment.inputs, values).slice(2),
    };
  });
});
