// Words to and from the user's shell.

const IS_WINDOWS = process.platform === 'win32';

function posixWord(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

/** A doubled quote keeps cmd.exe inside the quotes. A `%NAME%` can only be escaped outside them. */
function cmdWord(word: string): string {
  if (/^[\w@+:./\\-]+$/.test(word)) return word;
  const piece = (text: string): string => text.replace(/(\\*)("|$)/g, '$1$1$2$2');
  const pieces = /%.*%/.test(word) ? word.split('%') : [word];
  return pieces.map((text) => `"${piece(text)}"`).join('^%');
}

/** A command line that runs as printed: in cmd.exe on Windows, and in a POSIX shell elsewhere. */
export function shellLine(
  words: readonly string[],
  variables: Readonly<Record<string, string>> = {},
): string {
  const settings = Object.entries(variables).map(([name, value]) =>
    IS_WINDOWS
      ? `set ${name}=${value.replace(/[\^&|<>()%"]/g, '^$&')}&&`
      : `${name}=${posixWord(value)}`,
  );
  return [...settings, ...words.map(IS_WINDOWS ? cmdWord : posixWord)].join(' ');
}

/** Splits text such as `CFLAGS` at spaces, as make's shell would: quotes group, and nothing expands. */
export function shellWords(text = ''): string[] {
  const part = IS_WINDOWS ? /"([^"]*)"|'([^']*)'|\\(")/g : /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/g;
  const words = text.match(new RegExp(`(?:${part.source}|\\S)+`, 'g')) ?? [];
  return words.map((word) =>
    word.replace(
      part,
      (_, double?: string, single?: string, escaped?: string) =>
        single ?? escaped ?? (IS_WINDOWS ? double : double?.replace(/\\(["\\$`])/g, '$1')) ?? '',
    ),
  );
}
