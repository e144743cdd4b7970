import { afterNextRender, Component, signal } from '@angular/core';
import { RouterOutlet } from '@angular/router';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: `<main [attr.data-live]="live()"><router-outlet /></main>`,
})
export class App {
  live = signal(false);

  constructor() {
    afterNextRender(() => this.live.set(true));
  }
}
