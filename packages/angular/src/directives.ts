import { Directive } from '@angular/core';
import type { FlagKey, FlagValue } from 'halyard-flags';
import { FeatureFlagGate, type FeatureFlagContext } from './gate';
import type { DeclaredOr, DirectiveKey, KeyOfType, ObjectFallback } from './keys';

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
export class BooleanFeatureFlagDirective extends FeatureFlagGate {
  declare key: KeyOfType<boolean>;
  declare default: boolean;
  declare value?: boolean | undefined;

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
export class StringFeatureFlagDirective<K extends DirectiveKey<string>> extends FeatureFlagGate {
  declare key: K;
  declare default: DeclaredOr<K, string>;
  declare value?: DeclaredOr<K, string> | undefined;

  static ngTemplateContextGuard<K extends DirectiveKey<string>>(
    _directive: StringFeatureFlagDirective<K>,
    context: unknown,
  ): context is FeatureFlagContext<DeclaredOr<K, string>> {
    return true;
  }
}

/** `*numberFeatureFlag="'key'; default: 1; value: 2"` shows its content while the flag equals `value`, if given. */
@Directive({ selector: '[numberFeatureFlag]', standalone: true, inputs: inputsOf('numberFeatureFlag', true) })
export class NumberFeatureFlagDirective<K extends DirectiveKey<number>> extends FeatureFlagGate {
  declare key: K;
  declare default: DeclaredOr<K, number>;
  declare value?: DeclaredOr<K, number> | undefined;

  static ngTemplateContextGuard<K extends DirectiveKey<number>>(
    _directive: NumberFeatureFlagDirective<K>,
    context: unknown,
  ): context is FeatureFlagContext<DeclaredOr<K, number>> {
    return true;
  }
}

/** `*objectFeatureFlag="'key'; default: {}; value: { a: 1 }"` shows its content while the flag equals `value`, if given. */
@Directive({ selector: '[objectFeatureFlag]', standalone: true, inputs: inputsOf('objectFeatureFlag', true) })
export class ObjectFeatureFlagDirective<
  K extends DirectiveKey<object>,
  F extends ObjectFallback<K>,
> extends FeatureFlagGate {
  declare key: K;
  declare default: F;
  declare value?: ObjectFallback<K> | undefined;

  static ngTemplateContextGuard<K extends DirectiveKey<object>, F extends ObjectFallback<K>>(
    _directive: ObjectFeatureFlagDirective<K, F>,
    context: unknown,
  ): context is FeatureFlagContext<FlagValue<K & FlagKey, F>> {
    return true;
  }
}
