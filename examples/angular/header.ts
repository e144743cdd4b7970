import { Component, inject } from '@angular/core';
import { RouterLink, RouterLinkActive } from '@angular/router';
import { injectFlagStatus } from 'halyard-flags/angular';
import { users } from '../shared/data';
import { Session } from './session';

@Component({
  selector: 'shop-header',
  imports: [RouterLink, RouterLinkActive],
  template: `
    <header>
      <p class="brand">Harbour Goods <small>Angular</small></p>
      <nav>
        <a routerLink="/" routerLinkActive [routerLinkActiveOptions]="{ exact: true }" ariaCurrentWhenActive="page"
          >Shop</a
        >
        <a routerLink="/trade" routerLinkActive ariaCurrentWhenActive="page">Trade desk</a>
      </nav>
      <fieldset aria-label="Customer">
        @for (user of choices; track user) {
          <label>
            <input
              type="radio"
              name="user"
              autocomplete="off"
              [checked]="user === session.user()"
              (change)="session.change(user)"
            />
            {{ user?.id ?? 'guest' }} <small>{{ user?.plan }}</small>
          </label>
        }
      </fieldset>
      <output aria-label="Flag status" [class]="status()">{{ status() }}</output>
    </header>
  `,
})
export class Header {
  protected readonly choices = [null, ...users];
  protected readonly session = inject(Session);
  protected readonly status = injectFlagStatus();
}
