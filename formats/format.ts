/** A setting of a format's own: `--name value` on the command line, `name=value` in a query string. */
export interface FormatOption {
  /** One lower-case word. Formats that share a name share its meaning. */
  readonly name: string;
  readonly description: string;
  /** Without them, any text. */
  readonly choices?: readonly string[];
}

/** Only the options that were given, each checked against its choices. */
export type OptionValues = Readonly<Record<string, string | undefined>>;

export interface Format {
  readonly name: string;
  /** For a menu: "Mail archive (mbox)". */
  readonly label: string;
  readonly options: readonly FormatOption[];
}
