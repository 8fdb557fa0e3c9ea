/** Of a list such as `"Ann, Inc." <ann@example.org>, Bo <bo@example.org>`. A bare address is no name. */
export function firstNameIn(people = ''): string | undefined {
  const [first = ''] = people.split('<');
  const name = first.trim().replace(/^"(.*)"$/, '$1');
  const isName = name !== '' && name !== 'UNKNOWN' && !name.includes('@');
  return isName ? name : undefined;
}
