type Attributes = Readonly<Record<string, unknown>>;

/** The default visitor's attributes, for a service that has an id of its own for her. Reading ours would create it. */
export const withoutId = (context: Attributes): Attributes =>
  Object.fromEntries(Object.keys(context).flatMap((name) => (name === 'id' ? [] : [[name, context[name]]])));
