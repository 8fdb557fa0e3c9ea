import { read, ROOT } from '../support/files.js';

const [, AS_PRINTED] = /^```python\n([^]*?)^```/m.exec(read(ROOT, 'docs/publishing.md')) ?? [];

/** A program with the manual's lines, whose user presses its button. */
export const BUTTON = `${AS_PRINTED}
news = check_for_updates()
print(news["current"], news["newer"] and take_update(news))`;
