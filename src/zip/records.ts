// The few zip structures that the payload's writer needs (PKWARE's APPNOTE, section 4.3).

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
const JANUARY_1_1980 = 0x21;
const MADE_ON_UNIX = 0x0314;
const MAX_PLAIN_COUNT = 0xffff;

function writeCommonFields(record: Buffer, at: number, member: ZipMember, withSizes: boolean): void {
  record.writeUInt16LE(20, at);
  record.writeUInt16LE(UTF8_NAME | (member.streamed ? HAS_DESCRIPTOR : 0), at + 2);
  record.writeUInt16LE(member.deflated ? 8 : 0, at + 4);
  record.writeUInt16LE(JANUARY_1_1980, at + 8);
  if (withSizes) writeSizes(record, at + 10, member);
  record.writeUInt16LE(member.name.length, at + 22);
}

function writeSizes(record: Buffer, at: number, member: ZipMember): void {
  record.writeUInt32LE(member.crc, at);
  record.writeUInt32LE(member.packedSize, at + 4);
  record.writeUInt32LE(member.size, at + 8);
}

function newRecord(signature: number, length: number, name?: Buffer): Buffer {
  const record = Buffer.allocUnsafe(length + (name?.length ?? 0)).fill(0);
  record.writeUInt32LE(signature);
  name?.copy(record, length);
  return record;
}

export function localHeader(member: ZipMember): Buffer {
  const record = newRecord(0x04034b50, 30, member.name);
  writeCommonFields(record, 4, member, !member.streamed);
  return record;
}

export function dataDescriptor(member: ZipMember): Buffer {
  const record = newRecord(0x08074b50, 16);
  writeSizes(record, 4, member);
  return record;
}

export function directoryRecord(member: ZipMember): Buffer {
  const record = newRecord(0x02014b50, 46, member.name);
  record.writeUInt16LE(MADE_ON_UNIX, 4);
  writeCommonFields(record, 6, member, true);
  record.writeUInt16LE(member.mode, 40);
  record.writeUInt32LE(member.offset, 42);
  return record;
}

export function endRecords(members: number, offset: number, size: number): Buffer {
  const end = newRecord(0x06054b50, 22);
  end.writeUInt16LE(Math.min(members, MAX_PLAIN_COUNT), 8);
  end.writeUInt16LE(Math.min(members, MAX_PLAIN_COUNT), 10);
  end.writeUInt32LE(size, 12);
  end.writeUInt32LE(offset, 16);
  if (members < MAX_PLAIN_COUNT) return end;

  const end64 = newRecord(0x06064b50, 56);
  end64.writeBigUInt64LE(44n, 4);
  end64.writeUInt16LE(45, 12);
  end64.writeUInt16LE(45, 14);
  [members, members, size, offset].forEach((value, index) => end64.writeBigUInt64LE(BigInt(value), 24 + 8 * index));
  const locator = newRecord(0x07064b50, 20);
  locator.writeBigUInt64LE(BigInt(offset + size), 8);
  locator.writeUInt32LE(1, 16);
  return Buffer.concat([end64, locator, end]);
}
