// The types of every entry that needs no peer.
export type * as devtools from 'halyard-flags/devtools';
export type * as flagd from 'halyard-flags/flagd';
export type * as novi from 'halyard-flags/novi';
export type * as ofrep from 'halyard-flags/ofrep';
export type * as openfeature from 'halyard-flags/openfeature';
export type * as testing from 'halyard-flags/testing';
export type * as unleash from 'halyard-flags/unleash';
