import 'zone.js';
import 'zone.js/testing';
import { setUpTestBed } from './setup';
import './suites';

setUpTestBed();
