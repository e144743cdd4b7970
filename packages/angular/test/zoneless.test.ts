import { setUpTestBed } from './setup';
import './suites';

setUpTestBed();
