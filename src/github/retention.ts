/** For the artifacts of a run that releases nothing, which would fill a private repository's storage. */
export const SHORT_RETENTION_DAYS = 3;
