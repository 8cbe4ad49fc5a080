import { Galaxy } from "../simulation/galaxy.ts?unmarked";
import { serve } from "./serve";

serve(Galaxy);
