import { posthog } from 'halyard-flags/posthog';
import sdk from 'posthog-js';
import { harness } from './harness';

function init(url: string, id?: string) {
  sdk.init('token', {
    api_host: url,
    ui_host: url,
    disable_external_dependency_loading: true,
    disable_session_recording: true,
    disable_surveys: true,
    disable_compression: true,
    autocapture: false,
    capture_pageview: false,
    capture_pageleave: false,
    request_batching: false,
    feature_flag_request_timeout_ms: 30_000,
    opt_out_useragent_filter: true,
  });
  if (id) sdk.identify(id);
}

harness({
  create(url, id) {
    Object.assign(globalThis, { init: () => init(url) });
    if (id !== 'uninitialized') init(url, id);
    return sdk;
  },
  backend: posthog,
  identify: (sdk, id) => sdk.identify(id),
  logOut: (sdk) => sdk.reset(),
});
