const STAR = Symbol('star');
type Token = typeof STAR | ((char: string) => boolean);

export function hasWildcard(text: string): boolean {
  return /[*?[]/.test(text);
}

function characterSet(body: string[]): Token {
  const negated = body[0] === '!';
  const chars = body.slice(Number(negated)).map((char) => char.codePointAt(0) ?? 0);
  const ranges: [number, number][] = [];
  for (let index = 0; index < chars.length; index++) {
    const isRange = chars[index + 1] === 0x2d && index + 2 < chars.length;
    ranges.push([chars[index] ?? 0, chars[isRange ? (index += 2) : index] ?? 0]);
  }
  return (char) => {
    const code = char.codePointAt(0) ?? 0;
    return ranges.some(([low, high]) => low <= code && code <= high) !== negated;
  };
}

function tokenize(pattern: string): Token[] {
  const chars = [...pattern];
  const tokens: Token[] = [];
  for (let index = 0; index < chars.length; index++) {
    const char = chars[index];
    // A "]" right after "[" or "[!" is a member of the set.
    const end = char === '[' ? chars.indexOf(']', index + (chars[index + 1] === '!' ? 3 : 2)) : -1;
    if (end >= 0) {
      tokens.push(characterSet(chars.slice(index + 1, end)));
      index = end;
    } else {
      tokens.push(char === '*' ? STAR : (other) => char === '?' || other === char);
    }
  }
  return tokens;
}

/** Python's fnmatch for one name. No regular expression, which many stars could stall. */
export function compileWildcard(pattern: string): (name: string) => boolean {
  const tokens = tokenize(pattern);
  return (name) => {
    const chars = [...name];
    let [next, position, star, resume] = [0, 0, -1, 0];
    while (position < chars.length) {
      const token = tokens[next];
      if (token === STAR) [star, resume] = [next++, position];
      else if (token?.(chars[position] ?? '')) [next, position] = [next + 1, position + 1];
      else if (star >= 0) [next, position] = [star + 1, ++resume];
      else return false;
    }
    return tokens.slice(next).every((token) => token === STAR);
  };
}
