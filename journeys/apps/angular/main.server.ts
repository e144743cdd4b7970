import { mergeApplicationConfig } from '@angular/core';
import { bootstrapApplication, type BootstrapContext } from '@angular/platform-browser';
import { provideServerRendering, RenderMode, withRoutes, type ServerRoute } from '@angular/ssr';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { serverOptions, SHARED } from '../shared/ssr';
import { App } from './app';
import { flagOptions, ssrConfig } from './ssr.config';

const serverRoutes: ServerRoute[] = [
  { path: 'about', renderMode: RenderMode.Prerender, headers: SHARED },
  { path: 'loaded', renderMode: RenderMode.Server, headers: SHARED },
  { path: '**', renderMode: RenderMode.Server },
];

const config = mergeApplicationConfig(ssrConfig, {
  providers: [provideServerRendering(withRoutes(serverRoutes)), provideSsrFlags({ ...flagOptions, ...serverOptions })],
});

export default (context: BootstrapContext) => bootstrapApplication(App, config, context);
