// Builds the few zip records that the payload's writer needs.
import {
  COMMON_FIELDS,
  DATA_DESCRIPTOR,
  DIRECTORY_RECORD,
  END_RECORD,
  LOCAL_HEADER,
  ZIP64_END_RECORD,
  ZIP64_LOCATOR,
} from './layout.js';

export interface ZipMember {
  name: Buffer;
  mode: number;
  deflated: boolean;
  /** Its sizes and CRC follow its data, as they are not known before. */
  streamed: boolean;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

const UTF8_NAME = 0x800;
const HAS_DESCRIPTOR = 0x8;
const STORED = 0;
const DEFLATED = 8;
const VERSION_WITH_DEFLATE = 20;
const VERSION_WITH_ZIP64 = 45;
const JANUARY_1_1980 = 0x21;
const MADE_ON_UNIX = 0x0314;
const MAX_PLAIN_COUNT = 0xffff;

/** All but the CRC and the sizes. */
function writeCommonFields(record: Buffer, at: number, member: ZipMember): void {
  const flags = member.streamed ? UTF8_NAME | HAS_DESCRIPTOR : UTF8_NAME;
  record.writeUInt16LE(VERSION_WITH_DEFLATE, at + COMMON_FIELDS.versionNeededAt);
  record.writeUInt16LE(flags, at + COMMON_FIELDS.flagsAt);
  record.writeUInt16LE(member.deflated ? DEFLATED : STORED, at + COMMON_FIELDS.methodAt);
  record.writeUInt16LE(JANUARY_1_1980, at + COMMON_FIELDS.dateAt);
  record.writeUInt16LE(member.name.length, at + COMMON_FIELDS.nameLengthAt);
}

function writeCrcAndSizes(record: Buffer, at: number, member: ZipMember): void {
  record.writeUInt32LE(member.crc, at);
  record.writeUInt32LE(member.packedSize, at + 4);
  record.writeUInt32LE(member.size, at + 8);
}

function newRecord({ signature, bytes }: { signature: number; bytes: number }, name?: Buffer): Buffer {
  // Unlike Buffer.alloc, this takes small buffers from Node's pool.
  const record = Buffer.allocUnsafe(bytes + (name?.length ?? 0)).fill(0);
  record.writeUInt32LE(signature);
  name?.copy(record, bytes);
  return record;
}

export function localHeader(member: ZipMember): Buffer {
  const record = newRecord(LOCAL_HEADER, member.name);
  writeCommonFields(record, LOCAL_HEADER.commonFieldsAt, member);
  if (!member.streamed) writeCrcAndSizes(record, LOCAL_HEADER.commonFieldsAt + COMMON_FIELDS.crcAndSizesAt, member);
  return record;
}

export function dataDescriptor(member: ZipMember): Buffer {
  const record = newRecord(DATA_DESCRIPTOR);
  writeCrcAndSizes(record, DATA_DESCRIPTOR.crcAndSizesAt, member);
  return record;
}

export function directoryRecord(member: ZipMember): Buffer {
  const record = newRecord(DIRECTORY_RECORD, member.name);
  record.writeUInt16LE(MADE_ON_UNIX, DIRECTORY_RECORD.madeByAt);
  writeCommonFields(record, DIRECTORY_RECORD.commonFieldsAt, member);
  writeCrcAndSizes(record, DIRECTORY_RECORD.commonFieldsAt + COMMON_FIELDS.crcAndSizesAt, member);
  record.writeUInt16LE(member.mode, DIRECTORY_RECORD.unixModeAt);
  record.writeUInt32LE(member.offset, DIRECTORY_RECORD.headerOffsetAt);
  return record;
}

function zip64EndRecord(members: number, directoryOffset: number, directorySize: number): Buffer {
  const record = newRecord(ZIP64_END_RECORD);
  const remainingSize = ZIP64_END_RECORD.bytes - ZIP64_END_RECORD.madeByAt;
  record.writeBigUInt64LE(BigInt(remainingSize), ZIP64_END_RECORD.remainingSizeAt);
  record.writeUInt16LE(VERSION_WITH_ZIP64, ZIP64_END_RECORD.madeByAt);
  record.writeUInt16LE(VERSION_WITH_ZIP64, ZIP64_END_RECORD.versionNeededAt);
  record.writeBigUInt64LE(BigInt(members), ZIP64_END_RECORD.membersOnDiskAt);
  record.writeBigUInt64LE(BigInt(members), ZIP64_END_RECORD.membersAt);
  record.writeBigUInt64LE(BigInt(directorySize), ZIP64_END_RECORD.directorySizeAt);
  record.writeBigUInt64LE(BigInt(directoryOffset), ZIP64_END_RECORD.directoryOffsetAt);
  return record;
}

function zip64Locator(endRecordOffset: number): Buffer {
  const record = newRecord(ZIP64_LOCATOR);
  record.writeBigUInt64LE(BigInt(endRecordOffset), ZIP64_LOCATOR.endRecordOffsetAt);
  record.writeUInt32LE(1, ZIP64_LOCATOR.disksAt);
  return record;
}

/** All that follows the directory. Only the number of members can call for zip64, since a pack stays under 2 GiB. */
export function endRecords(members: number, directoryOffset: number, directorySize: number): Buffer {
  const end = newRecord(END_RECORD);
  end.writeUInt16LE(Math.min(members, MAX_PLAIN_COUNT), END_RECORD.membersOnDiskAt);
  end.writeUInt16LE(Math.min(members, MAX_PLAIN_COUNT), END_RECORD.membersAt);
  end.writeUInt32LE(directorySize, END_RECORD.directorySizeAt);
  end.writeUInt32LE(directoryOffset, END_RECORD.directoryOffsetAt);
  if (members < MAX_PLAIN_COUNT) return end;
  const end64 = zip64EndRecord(members, directoryOffset, directorySize);
  return Buffer.concat([end64, zip64Locator(directoryOffset + directorySize), end]);
}
