<h1>Welcome</h1>
<p class="lead">Your application is running, in <%= it.environment %> mode.</p>

<section class="card">
  <h2>Make it yours</h2>
  <p>
    This page is <code>views/home/index.eta</code>. Its route is in <code>config/routes.yaml</code>,
    and its action in <code>app/controllers/home-controller.ts</code>.
  </p>
</section>

<section class="card">
  <h2>Add something to edit</h2>
  <pre><code>npx neuron scaffold:generate Post title:string body:text
npx neuron db:migrate</code></pre>
</section>
