import { Component } from '@angular/core';
import { injectFlagClient, injectFlagStatus } from 'halyard-flags/angular';
import { users } from '../shared/data';

@Component({
  selector: 'shop-header',
  template: `
    <header>
      <p class="brand">Harbour Goods <small>Angular</small></p>
      <fieldset aria-label="Customer">
        @for (user of users; track user.id) {
          <label>
            <input type="radio" name="user" autocomplete="off" [checked]="$first" (change)="client.setContext(user)" />
            {{ user.id }} <small>{{ user.plan }}</small>
          </label>
        }
      </fieldset>
      <output aria-label="Flag status" [class]="status()">{{ status() }}</output>
    </header>
  `,
})
export class Header {
  protected readonly users = users;
  protected readonly client = injectFlagClient();
  protected readonly status = injectFlagStatus();
}
