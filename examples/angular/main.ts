import { bootstrapApplication } from '@angular/platform-browser';
import { provideFlags } from 'halyard-flags/angular';
import { client } from '../shared/client';
import { App } from './app';

bootstrapApplication(App, { providers: [provideFlags({ client })] });
