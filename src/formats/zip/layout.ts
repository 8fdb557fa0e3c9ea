// The zip structures that we read or write ourselves (PKWARE's APPNOTE, section 4.3).
// `bytes` is a record's size without its name, and a field that ends in "At" is an offset in the record.
export const LOCAL_HEADER = {
  signature: 0x04034b50,
  bytes: 30,
  commonFieldsAt: 4,
  nameLengthAt: 26,
  extraLengthAt: 28,
} as const;

export const DATA_DESCRIPTOR = { signature: 0x08074b50, bytes: 16, crcAndSizesAt: 4 } as const;

export const DIRECTORY_RECORD = {
  signature: 0x02014b50,
  bytes: 46,
  madeByAt: 4,
  commonFieldsAt: 6,
  nameLengthAt: 28,
  extraLengthAt: 30,
  commentLengthAt: 32,
  unixModeAt: 40,
  headerOffsetAt: 42,
} as const;

/** What a local header and a directory record both hold, counted from their `commonFieldsAt`. */
export const COMMON_FIELDS = {
  versionNeededAt: 0,
  flagsAt: 2,
  methodAt: 4,
  dateAt: 8,
  crcAndSizesAt: 10,
  nameLengthAt: 22,
} as const;

export const END_RECORD = {
  signature: 0x06054b50,
  bytes: 22,
  membersOnDiskAt: 8,
  membersAt: 10,
  directorySizeAt: 12,
  directoryOffsetAt: 16,
} as const;

export const ZIP64_END_RECORD = {
  signature: 0x06064b50,
  bytes: 56,
  remainingSizeAt: 4,
  madeByAt: 12,
  versionNeededAt: 14,
  membersOnDiskAt: 24,
  membersAt: 32,
  directorySizeAt: 40,
  directoryOffsetAt: 48,
} as const;

export const ZIP64_LOCATOR = { signature: 0x07064b50, bytes: 20, endRecordOffsetAt: 8, disksAt: 16 } as const;
