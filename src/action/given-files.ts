import { downloadByIds } from '../github/artifacts.js';
import { UserError } from '../system/problems.js';
import { artifactIdsInput, filesInput, textInput } from './inputs.js';

/** The files that a command works on: those of its path input, and those of "artifact-id". */
export async function givenFiles(pathInput: string, downloadFolder: string): Promise<string[]> {
  const ids = artifactIdsInput('artifact-id', 'the "artifact-id" output of the pack command');
  if (ids.length === 0 && !textInput(pathInput)) {
    throw new UserError(`this command needs "${pathInput}" or "artifact-id".`);
  }
  const files = await filesInput(pathInput);
  return [...files, ...(await downloadByIds(ids, downloadFolder))];
}
