// The files that a job of the caller's has signed. Each takes the place of the packed file of its name.
import path from 'node:path';
import { downloadByIds } from '../github/artifacts.js';
import { UserError } from '../system/problems.js';
import { firstFew, quote } from '../system/text.js';
import { artifactIdsInput, textInput } from './inputs.js';

const INPUT = 'signed-artifact-id';

export function signedArtifactIds(): number[] {
  const value = textInput(INPUT);
  if (value === 'none') return [];
  // The workflow passes this word for an empty output, with which the unsigned files would be tested.
  if (value === 'missing') {
    throw new UserError(
      `input "${INPUT}" is empty. Does the signing job have that output? If nothing is signed, leave the input out or give "none".`,
    );
  }
  return artifactIdsInput(INPUT, 'the id of the artifact that holds the signed files');
}

/** `names` are those of the files that may have been signed. */
export async function downloadSignedFiles(ids: number[], names: string[], downloadFolder: string): Promise<string[]> {
  const files = await downloadByIds(ids, downloadFolder);
  const stray = files.map((file) => path.basename(file)).find((name) => !names.includes(name));
  if (stray === undefined) return files;
  const allowed =
    names.length > 0 ? `one of ${firstFew(names.map(quote))}` : 'that of a standalone file, and the pack has none';
  throw new UserError(
    `input "${INPUT}": ${quote(stray)} replaces no packed file. A signed file must keep its name, which is ${allowed}.`,
  );
}
