export {};

declare module 'halyard-flags' {
  interface Register {
    flags: {
      announcement: string;
      'csv-export': boolean;
      'audit-log': boolean;
      'area-chart': boolean;
      'invite-prompt': 'invite' | 'share';
      'billing-period': 'monthly' | 'yearly';
      'welcome-headline': 'insight' | 'time';
    };
  }
}
