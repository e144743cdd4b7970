/** Options that every binding's reads and gates take. */
export interface ReadOptions {
  /** `false` keeps the first real value when the flags change. Default: `true`. */
  updateOnConfigurationChanged?: boolean | undefined;
  /** `false` keeps the first real value when the same user's attributes change, or a visitor signs in. Default: `true`. */
  updateOnContextChanged?: boolean | undefined;
}

/** Options that every route guard takes. The two of `ReadOptions` say which changes may close the open page. */
export interface GuardOptions extends ReadOptions {
  /** `false` decides on this user's cached flags without waiting for the backend to confirm them. Default: `true`. */
  fresh?: boolean | undefined;
}
