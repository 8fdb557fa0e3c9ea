import { locateZip } from '../../formats/zip/locate.js';
import { readZip, type ZipItem } from '../../formats/zip/reader.js';
import { describeSystemError, messageOf, systemErrorCode, UserError } from '../../system/problems.js';
import { sha256OfStream } from '../../system/sha256.js';
import { contentId, FORMAT, type Metadata, withDefaults, withOneRuntimeDigest } from './metadata.js';
import { SHEBANG } from './write.js';

const MAX_METADATA_BYTES = 32 * 1024 * 1024;

export interface OpenedPack {
  metadata: Metadata;
  members: ZipItem[];
}

/** The file may also be a standalone one. */
export async function openPack(file: string): Promise<OpenedPack> {
  const refuse = (message: string): UserError => new UserError({ file, message });
  try {
    const members = await readZip(file, await locateZip(file, SHEBANG));
    const item = members.find(({ name }) => name === 'metadata.json');
    if (!item || item.size > MAX_METADATA_BYTES) throw refuse('this is a zip, but not a pack made by this tool.');
    const text = (await item.read()).toString();
    const metadata = JSON.parse(text) as Metadata;
    if (typeof metadata.format !== 'number')
      throw refuse('this was packed by another tool. Pack it again with this one.');
    if (metadata.format > FORMAT) throw refuse(`this pack has format ${metadata.format}. Use a newer pyempaq.`);
    if (metadata.install !== `${metadata.name}-${contentId(text)}`) {
      throw refuse('this pack is damaged: metadata.json does not match its digest.');
    }
    return { metadata: withDefaults(metadata), members };
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (systemErrorCode(error)) throw refuse(`cannot be read: ${describeSystemError(error)}`);
    throw refuse(`this is not a pack, or it is damaged (${messageOf(error)}).`);
  }
}

async function digestOf(member: ZipItem): Promise<string> {
  try {
    return await sha256OfStream(await member.open());
  } catch {
    return 'unreadable';
  }
}

/** Names the members that are missing, unlisted or changed. */
export async function findDamage({ metadata, members }: OpenedPack): Promise<string[]> {
  const digests: Record<string, string> = {};
  for (const member of members) {
    if (member.name !== 'metadata.json') digests[member.name] = await digestOf(member);
  }
  // Format 1 lists the runtime's files one by one.
  const actual = metadata.format === 1 ? digests : withOneRuntimeDigest(digests);
  const names = Object.keys({ ...metadata.digests, ...actual });
  return names.filter((name) => actual[name] !== metadata.digests[name]);
}
