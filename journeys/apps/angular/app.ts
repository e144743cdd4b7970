import { isPlatformBrowser } from '@angular/common';
import { Component, computed, effect, inject, PLATFORM_ID } from '@angular/core';
import { Router, RouterLink, RouterOutlet } from '@angular/router';
import { injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { joinOrganisation, logIn, logOut, saveConsent } from '../shared/account';
import { logEffect, nameOf } from '../shared/log';
import { SessionService } from './session';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `
    <nav>
      <a routerLink="/">Home</a>
      <a routerLink="/reports">Reports</a>
      <a routerLink="/form">Form</a>
      <a routerLink="/about">About</a>
      <button (click)="signIn('ann')">Sign in as Ann</button>
      <button (click)="signIn('bob')">Sign in as Bob</button>
      <button (click)="switchOrganisation()">Switch to Globex</button>
      <button (click)="signOut()">Sign out</button>
      <button (click)="answerBanner(true)">Accept cookies</button>
      <button (click)="answerBanner(false)">Withdraw consent</button>
    </nav>
    <header>
      <p id="user">{{ user() }}</p>
      <p id="greeting">{{ greeting() }}</p>
      <p id="offer">{{ offer() }}</p>
      <p id="workspace">{{ workspace() }}</p>
    </header>
    <router-outlet />
  `,
})
export class App {
  private session = inject(SessionService);
  private router = inject(Router);
  private client = injectFlagClient();
  user = computed(() => nameOf(this.session.user()));
  greeting = injectFeatureValue('greeting', 'loading');
  offer = injectFeatureValue('offer', 'loading');
  workspace = injectFeatureValue('workspace', 'loading');

  constructor() {
    if (isPlatformBrowser(inject(PLATFORM_ID))) effect(() => logEffect(this.user(), this.greeting(), this.offer()));
  }

  async signIn(name: string) {
    this.session.user$.next(await logIn(name));
    void this.router.navigateByUrl('/reports');
  }

  async switchOrganisation() {
    this.session.user$.next(await joinOrganisation('globex'));
  }

  async signOut() {
    this.session.user$.next(await logOut());
    void this.router.navigateByUrl('/about');
  }

  answerBanner(given: boolean) {
    saveConsent(given);
    this.client.setStorage(given);
  }
}
