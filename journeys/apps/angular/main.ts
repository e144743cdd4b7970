import { bootstrapApplication } from '@angular/platform-browser';
import { settings } from '../shared/ssr';
import { App } from './app';
import { browserConfig } from './browser.config';
import { ssrConfig } from './ssr.config';

// One build is both apps: one that runs in the browser alone, and one that a server renders.
void bootstrapApplication(App, settings.variant === 'in-browser' ? browserConfig : ssrConfig);
