const STAR = Symbol('star');
/** A star, or the test that one character must pass. */
type Token = typeof STAR | ((char: string) => boolean);

export function hasWildcard(text: string): boolean {
  return /[*?[]/.test(text);
}

function codeOf(char = ''): number {
  return char.codePointAt(0) ?? 0;
}

/** `body` is what stands between the brackets, as in "!a-z_". */
function characterSet(body: string[]): Token {
  const isNegated = body[0] === '!';
  const chars = isNegated ? body.slice(1) : body;
  const ranges: { low: number; high: number }[] = [];
  let first = 0;
  while (first < chars.length) {
    const isRange = chars[first + 1] === '-' && first + 2 < chars.length;
    const last = isRange ? first + 2 : first;
    ranges.push({ low: codeOf(chars[first]), high: codeOf(chars[last]) });
    first = last + 1;
  }
  return (char) => {
    const code = codeOf(char);
    const isListed = ranges.some(({ low, high }) => low <= code && code <= high);
    return isNegated ? !isListed : isListed;
  };
}

/** The index of the "]" that closes a set which opens at `start`, if one does. */
function endOfSet(chars: string[], start: number): number | undefined {
  if (chars[start] !== '[') return undefined;
  // The first member of a set may itself be a "]".
  const firstMember = chars[start + 1] === '!' ? start + 2 : start + 1;
  const end = chars.indexOf(']', firstMember + 1);
  return end < 0 ? undefined : end;
}

function tokenize(pattern: string): Token[] {
  const chars = [...pattern];
  const tokens: Token[] = [];
  for (let index = 0; index < chars.length; index++) {
    const char = chars[index];
    const end = endOfSet(chars, index);
    if (end !== undefined) {
      tokens.push(characterSet(chars.slice(index + 1, end)));
      index = end;
    } else if (char === '*') {
      tokens.push(STAR);
    } else if (char === '?') {
      tokens.push(() => true);
    } else {
      tokens.push((other) => other === char);
    }
  }
  return tokens;
}

/** A star first takes no character. Whenever the rest fails, the last star takes one more and the rest is tried again. */
function matches(tokens: Token[], chars: string[]): boolean {
  let tokenIndex = 0;
  let charIndex = 0;
  let lastStar = -1;
  let endOfLastStar = 0;
  while (charIndex < chars.length) {
    const token = tokens[tokenIndex];
    if (token === STAR) {
      lastStar = tokenIndex;
      endOfLastStar = charIndex;
      tokenIndex++;
    } else if (token?.(chars[charIndex] ?? '')) {
      tokenIndex++;
      charIndex++;
    } else if (lastStar >= 0) {
      endOfLastStar++;
      tokenIndex = lastStar + 1;
      charIndex = endOfLastStar;
    } else {
      return false;
    }
  }
  return tokens.slice(tokenIndex).every((token) => token === STAR);
}

/** Python's fnmatch for one name. No regular expression, which many stars could stall. */
export function compileWildcard(pattern: string): (name: string) => boolean {
  const tokens = tokenize(pattern);
  return (name) => matches(tokens, [...name]);
}

/** A pattern that matches just this name. */
export function escapePattern(name: string): string {
  return name.replace(/[*?[]/g, '[$&]');
}
