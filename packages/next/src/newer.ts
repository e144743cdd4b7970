/**
 * An export that older versions of React or Next.js lack. A bundler refuses to build an import of one by name, even if
 * that code never runs.
 */
export const newer = <Module extends object, Name extends keyof Module>(module: Module, name: Name) =>
  module[name] as Module[Name] | undefined;
