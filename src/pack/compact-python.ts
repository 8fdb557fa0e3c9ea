const DOCSTRING = /^ *"""\S[^]*?"""$/gm;
const COMMENT = /(^ *| {2})# .*/gm;
const SIGNATURE = /^( *def \w+\()([^]*?)\)(?: -> .*)?:$/gm;
const ANNOTATION = /: (?:[\w.| "]|\[(?:[^[\]]|\[[^\]]*])*])+?(?= =|,|$)/gm;

/**
 * Drops what the interpreter does not need, a fifth of the runtime's size. This is for the
 * runtime's formatted source only: a test compares syntax trees, so what it would misread cannot ship.
 */
export function compactPython(source: string): string {
  return source
    .replace(DOCSTRING, '')
    .replace(COMMENT, '')
    .replace(SIGNATURE, (_, start: string, parameters: string) => `${start}${parameters.replace(ANNOTATION, '')}):`)
    .replace(/^( {4})+/gm, (spaces) => '\t'.repeat(spaces.length / 4))
    .replace(/^\n+/gm, '');
}
