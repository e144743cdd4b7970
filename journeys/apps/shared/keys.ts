export const TRIALS = Array.from({ length: 10 }, (_, index) => `trial-${index}`);

/** The flags that the page `/experiments` shows. */
export const EXPERIMENTS = ['sort', 'perk', ...TRIALS];
