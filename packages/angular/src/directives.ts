import { Directive } from '@angular/core';
import { FeatureFlagGate, type FeatureFlagContext } from './gate';
import type { DeclaredOr, KeyOfType } from './keys';

/* eslint-disable @typescript-eslint/no-unused-vars -- only Angular's template checker uses the guards' parameters */

/** The inputs of `*name="key; default: …; else: …"`. Angular's compiler evaluates this, so it is one expression. */
function inputsOf(name: string, needsDefault: boolean) {
  return [
    { name: 'key', alias: name, required: true },
    { name: 'default', alias: `${name}Default`, required: needsDefault },
    `value: ${name}Value`,
    `domain: ${name}Domain`,
    `else: ${name}Else`,
    `initializing: ${name}Initializing`,
    `reconciling: ${name}Reconciling`,
    `updateOnConfigurationChanged: ${name}UpdateOnConfigurationChanged`,
    `updateOnContextChanged: ${name}UpdateOnContextChanged`,
  ];
}

/** `*booleanFeatureFlag="'key'; default: false"` shows its content while the flag is on. */
@Directive({ selector: '[booleanFeatureFlag]', standalone: true, inputs: inputsOf('booleanFeatureFlag', false) })
export class BooleanFeatureFlagDirective extends FeatureFlagGate<KeyOfType<boolean>, boolean> {
  protected override readonly isSwitch = true;

  static ngTemplateContextGuard(
    _directive: BooleanFeatureFlagDirective,
    context: unknown,
  ): context is FeatureFlagContext<boolean> {
    return true;
  }
}

/** `*stringFeatureFlag="'key'; default: 'a'; value: 'b'"` shows its content while the flag equals `value`, if given. */
@Directive({ selector: '[stringFeatureFlag]', standalone: true, inputs: inputsOf('stringFeatureFlag', true) })
export class StringFeatureFlagDirective<K extends KeyOfType<string>> extends FeatureFlagGate<K, DeclaredOr<K, string>> {
  static ngTemplateContextGuard<K extends KeyOfType<string>>(
    _directive: StringFeatureFlagDirective<K>,
    context: unknown,
  ): context is FeatureFlagContext<DeclaredOr<K, string>> {
    return true;
  }
}

/** `*numberFeatureFlag="'key'; default: 1; value: 2"` shows its content while the flag equals `value`, if given. */
@Directive({ selector: '[numberFeatureFlag]', standalone: true, inputs: inputsOf('numberFeatureFlag', true) })
export class NumberFeatureFlagDirective<K extends KeyOfType<number>> extends FeatureFlagGate<K, DeclaredOr<K, number>> {
  static ngTemplateContextGuard<K extends KeyOfType<number>>(
    _directive: NumberFeatureFlagDirective<K>,
    context: unknown,
  ): context is FeatureFlagContext<DeclaredOr<K, number>> {
    return true;
  }
}

/** `*objectFeatureFlag="'key'; default: {}; value: { a: 1 }"` shows its content while the flag equals `value`, if given. */
@Directive({ selector: '[objectFeatureFlag]', standalone: true, inputs: inputsOf('objectFeatureFlag', true) })
export class ObjectFeatureFlagDirective<K extends KeyOfType<object>, T extends object> extends FeatureFlagGate<
  K,
  DeclaredOr<K, T>,
  DeclaredOr<K, object>
> {
  static ngTemplateContextGuard<K extends KeyOfType<object>, T extends object>(
    _directive: ObjectFeatureFlagDirective<K, T>,
    context: unknown,
  ): context is FeatureFlagContext<DeclaredOr<K, T>> {
    return true;
  }
}
