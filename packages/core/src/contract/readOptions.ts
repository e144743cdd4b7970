/** Options that every binding's reads and gates take. */
export interface ReadOptions {
  /** `false` keeps the first real value when the flags change. Default: `true`. */
  updateOnConfigurationChanged?: boolean;
  /** `false` keeps the first real value when the context changes, unless with `reset`. Default: `true`. */
  updateOnContextChanged?: boolean;
}
