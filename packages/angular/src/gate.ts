import {
  ChangeDetectorRef,
  Directive,
  inject,
  TemplateRef,
  ViewContainerRef,
  type DoCheck,
  type OnChanges,
  type OnDestroy,
} from '@angular/core';
import { selectBranch, watchFeature, type Feature } from 'halyard-flags';
import { injectClients } from './clients';
import { createFollower, type FlagQuery } from './follower';

/** What a flag directive gives each of its four templates. */
export interface FeatureFlagContext<T> {
  /** The flag's value: `let value`. */
  $implicit: T;
  /** The value and why the flag has it: `let details = evaluationDetails`. */
  evaluationDetails: Feature<T>;
}

/**
 * What the four directives share. Each gives these inputs its own prefix. The template checker skips an inherited
 * input, so each declares `key`, `default` and `value` again, and the other inputs have an `ngAcceptInputType`.
 */
@Directive()
export abstract class FeatureFlagGate implements OnChanges, DoCheck, OnDestroy {
  declare static ngAcceptInputType_domain: FeatureFlagGate['domain'];
  declare static ngAcceptInputType_else: FeatureFlagGate['else'];
  declare static ngAcceptInputType_initializing: FeatureFlagGate['initializing'];
  declare static ngAcceptInputType_reconciling: FeatureFlagGate['reconciling'];
  declare static ngAcceptInputType_updateOnConfigurationChanged: FeatureFlagGate['updateOnConfigurationChanged'];
  declare static ngAcceptInputType_updateOnContextChanged: FeatureFlagGate['updateOnContextChanged'];

  /** The flag's key. */
  key!: string;
  /** The value while the flag is loading, unknown, malformed, `null` or of another type. */
  default: unknown;
  /** Shows the content only while the flag equals this. Objects compare deeply. */
  value?: unknown;
  /** Which of the `domains` to use. Default: the main client. */
  domain?: string | undefined;
  /** Shown when the content is not. Default: nothing. */
  else?: TemplateRef<unknown> | null | undefined;
  /** Shown while flags load. Default: the branch that `default` selects. */
  initializing?: TemplateRef<unknown> | null | undefined;
  /** Shown while a context change waits. Default: the branch that the previous value selects. */
  reconciling?: TemplateRef<unknown> | null | undefined;
  /** `false` keeps the first real value when the flags change. Default: `true`. */
  updateOnConfigurationChanged?: boolean | null | undefined;
  /** `false` keeps the first real value when the context changes. Default: `true`. */
  updateOnContextChanged?: boolean | null | undefined;

  /** Whether, without `value`, the content needs the flag to be on. */
  protected readonly isSwitch: boolean = false;

  private readonly content = inject<TemplateRef<unknown>>(TemplateRef);
  private readonly container = inject(ViewContainerRef);
  private readonly detector = inject(ChangeDetectorRef);
  private readonly context: Partial<FeatureFlagContext<unknown>> = {};
  private template?: TemplateRef<unknown> | null;
  private outdated = true;

  private readonly follower = createFollower(
    injectClients(),
    (client, { key, fallback }: FlagQuery, options) =>
      watchFeature(client, key, fallback, options, (feature, waiting) => ({
        feature,
        branch: selectBranch(feature, waiting, {
          value: this.value,
          always: !this.isSwitch,
          initializing: !!this.initializing,
          reconciling: !!this.reconciling,
        }),
      })),
    () => {
      this.outdated = true;
      this.detector.markForCheck();
      // Angular forgets a mark that is made while it checks the host.
      void Promise.resolve().then(() => this.outdated && this.detector.markForCheck());
    },
  );

  ngOnChanges() {
    this.outdated = true;
  }

  // Views change only in change detection, so a detached host shows nothing new and fires no exposure.
  ngDoCheck() {
    if (!this.outdated) return;
    this.outdated = false;
    const { feature, branch } = this.follower.read({
      key: this.key,
      fallback: this.default,
      domain: this.domain,
      canWait: true,
      updateOnConfigurationChanged: this.updateOnConfigurationChanged ?? undefined,
      updateOnContextChanged: this.updateOnContextChanged ?? undefined,
    });
    this.context.$implicit = this.isSwitch ? feature.on : feature.value;
    this.context.evaluationDetails = feature;

    const template = this[branch === 'fallback' ? 'else' : branch];
    if (template === this.template) return;
    this.template = template;
    this.container.clear();
    if (template) this.container.createEmbeddedView(template, this.context);
  }

  ngOnDestroy() {
    this.outdated = false;
    this.follower.close();
  }
}
