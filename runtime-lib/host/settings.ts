export const LOG_LEVELS = ["none", "error", "warn", "info", "perf", "trace"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** What libraries need to know of the options and of the running entry point. Each thread has its own. */
export interface Settings {
  /** The IANA name that a null zone stands for. */
  zone: string;
  log: LogLevel;
  /** The entries of `.env`; the environment wins over them. */
  dotenv: Readonly<Record<string, string>>;
  userId: number;
  /** 0 outside a task. */
  taskId: number;
}

export const settings: Settings = { zone: "UTC", log: "info", dotenv: {}, userId: 1, taskId: 0 };

/** Whether a log call of this level is evaluated at all. */
export function logs(level: LogLevel): boolean {
  return LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(settings.log);
}
