// What counts as a credential. The runtime's ui/credentials.py has the same rule, and a test holds them together.
// What stands between "://" and "@".
const LOGIN = /(?<=[a-z]:\/\/)([^/\s]+)@/gi;
// The value in a URL's query, as in "?access_token=VALUE".
const SECRET_PARAMETER =
  /(?<=[?&][\w.-]{0,30}(?:token|key|secret|sig|signature|password|passwd|auth|credential)=)[^\s&#'"]+/gi;
// `${NAME}` is no secret: pip fills it in on the end user's machine.
const PLACEHOLDER = /^([^:]*:)?\$\{\w+\}(:(x-oauth-basic)?)?$/;

function replaceLogins(text: string, replacement: string): string {
  return text.replace(LOGIN, (whole, login: string, at: number) => {
    const hasPassword = login.includes(':');
    const isSshUser = text.endsWith('ssh://', at) && !hasPassword;
    return isSshUser || PLACEHOLDER.test(login) ? whole : replacement;
  });
}

/** Without the "user:password@" of its URLs, which a user can supply in other ways. */
export function withoutLogins(text: string): string {
  return replaceLogins(text, '');
}

/** For logs and summaries. */
export function masked(text: string): string {
  return replaceLogins(text, '****@').replace(SECRET_PARAMETER, (value) => (PLACEHOLDER.test(value) ? value : '****'));
}

export function holdsCredential(text: string): boolean {
  return masked(text) !== text;
}
