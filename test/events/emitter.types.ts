import { type Application, Http404 } from 'neuron-mvc';
import { expectTypeOf } from 'vitest';

declare const app: Application;

class Paid {
  cents = 0;
}
class Receipt {
  event(_paid: Paid) {}
}

app.events.addListener(Paid, Receipt);
app.events.addListener(Paid, (event, owner) => {
  expectTypeOf(event).toEqualTypeOf<Paid>();
  expectTypeOf(owner).toEqualTypeOf<Application>();
});
app.events.addListener('paid', (event: Paid) => event.cents);
// @ts-expect-error: the listener is for another event
app.events.addListener(Http404, Receipt);
// @ts-expect-error: the listener needs more than the event has
app.events.addListener(Paid, (event: Paid & { currency: string }) => event.currency);
