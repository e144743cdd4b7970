/** Tells `listener` of each call of a method and of its result, for SDKs that have no such event. Returns the undo. */
export function observe<Name extends string, Parts extends unknown[], Result>(
  sdk: Record<NoInfer<Name>, (...parts: Parts) => Result>,
  name: Name,
  listener: (result: Result, parts: Parts) => void,
) {
  const original = sdk[name];
  let active = true;
  const observed = (sdk[name] = (...parts) => {
    const result = original.apply(sdk, parts);
    if (active) listener(result, parts);
    return result;
  });
  return () => {
    active = false;
    if (sdk[name] === observed) sdk[name] = original;
  };
}
