import { Component } from '@angular/core';
import {
  BooleanFeatureFlagDirective,
  NumberFeatureFlagDirective,
  ObjectFeatureFlagDirective,
  StringFeatureFlagDirective,
} from 'halyard-flags/angular';
import '../register';

@Component({
  imports: [
    BooleanFeatureFlagDirective,
    NumberFeatureFlagDirective,
    ObjectFeatureFlagDirective,
    StringFeatureFlagDirective,
  ],
  templateUrl: './registered.html',
})
export class Registered {}
