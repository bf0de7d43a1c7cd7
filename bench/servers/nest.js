// Decorators are applied as functions, which is what TypeScript compiles them to.
import 'reflect-metadata';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Type } from 'class-transformer';
import * as is from 'class-validator';
import { etaPage, host, port, rows, securityHeaders, userOf } from './work.js';

const table = await etaPage('table');

function decorate(Class, members) {
  for (const [name, decorators] of Object.entries(members)) {
    const descriptor = Object.getOwnPropertyDescriptor(Class.prototype, name);
    for (const decorator of decorators) decorator(Class.prototype, name, descriptor);
  }
}

class Address {}
decorate(Address, { city: [is.IsString()], zip: [is.Matches(/^\d{5}$/)] });

class SignUp {}
decorate(SignUp, {
  name: [is.IsString(), is.Length(3, 50)],
  email: [is.IsEmail()],
  age: [is.IsInt(), is.Min(18)],
  tags: [is.IsArray(), is.IsString({ each: true })],
  address: [is.IsObject(), is.ValidateNested(), Type(() => Address)],
});

class BenchController {
  user(id) {
    return userOf(id);
  }

  signUp(body) {
    return body;
  }

  table() {
    return table({ title: 'Customers', rows });
  }
}
const firstArgument = (decorator) => (target, name) => decorator(target, name, 0);
decorate(BenchController, {
  user: [nest.Get('users/:id'), firstArgument(nest.Param('id'))],
  signUp: [
    nest.Post('users'),
    nest.HttpCode(200),
    firstArgument(nest.Body()),
    Reflect.metadata('design:paramtypes', [SignUp]),
  ],
  table: [nest.Get('table'), nest.Header('content-type', 'text/html; charset=utf-8')],
});
nest.Controller()(BenchController);

class AppModule {}
nest.Module({ controllers: [BenchController] })(AppModule);

const adapter = new FastifyAdapter();
adapter.getInstance().addHook('onRequest', (_request, reply, done) => {
  reply.headers(securityHeaders);
  done();
});
const app = await NestFactory.create(AppModule, adapter, { logger: false });
app.useGlobalPipes(new nest.ValidationPipe({ whitelist: true, transform: true }));
await app.listen(port, host);
