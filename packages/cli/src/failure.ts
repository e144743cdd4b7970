/** The command's exit codes. */
export const EXIT = { ok: 0, findings: 1, cannotRun: 2 } as const;

/** An expected reason to stop. Its message is printed as it is, with no stack. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.cannotRun,
  ) {
    super(message);
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** The `code` of a system error. */
export const codeOf = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

/** Why a call failed, in words. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_CAUSES[codeOf(error) ?? ''] ?? (error.cause ? causeOf(error.cause) : error.message);
}
