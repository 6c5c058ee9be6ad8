// What the APIs add to the user interface, beyond what their objects in core/apis say.
import type { Api } from '../../core/contract/apinames';
import { Planner } from '../cassandra/planner';

/** A part of Customize… that helps to choose the API's options. */
export const FORM_ASSISTANTS: Partial<Record<Api, typeof Planner>> = { cassandra: Planner };
