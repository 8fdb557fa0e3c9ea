/** Exec's two layers of escaping, undone as the Desktop Entry Specification describes. */
export function commandOf(entry: string, group = '[Desktop Entry]'): string[] {
  const value = (/^Exec=(.*)/m.exec(entry.slice(entry.indexOf(group)))?.[1] ?? '')
    .replaceAll('\\\\', '\\')
    .replaceAll('%%', '%');
  const words = value.match(/"(\\.|[^"])*"|\S+/g) ?? [];
  return words.filter((word) => word !== '%u').map((word) => word.replace(/^"|"$/g, '').replace(/\\(.)/g, '$1'));
}
