import { Galaxy } from "../simulation/galaxy";
import { serve } from "./serve";

serve(Galaxy);
