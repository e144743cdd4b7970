import { isPlatformBrowser } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject, Injectable, PLATFORM_ID, REQUEST } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { catchError, EMPTY, firstValueFrom, ReplaySubject, retry } from 'rxjs';
import { findUser } from '../shared/ssr';
import type { Session, User } from '../shared/types';

@Injectable({ providedIn: 'root' })
export class SessionService {
  /** It emits once the user is known, which on a prerendered page is never. */
  user$ = new ReplaySubject<User | null>(1);
  user = toSignal<Session, Session>(this.user$.pipe(catchError(() => EMPTY)), { initialValue: 'pending' });

  constructor() {
    this.load()?.then(
      (user) => this.user$.next(user),
      (error: unknown) => this.user$.error(error),
    );
  }

  private load() {
    if (isPlatformBrowser(inject(PLATFORM_ID))) {
      return firstValueFrom(inject(HttpClient).get<User | null>('/account/me').pipe(retry(1)));
    }
    const request = inject(REQUEST);
    return request && findUser(request.headers.get('cookie'));
  }
}
