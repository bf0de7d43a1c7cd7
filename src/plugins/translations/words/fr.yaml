# The framework's words in French. They are model-translated, and no native speaker has reviewed them.
# The same key in an application's locale file takes the place of one here.
neuron:
  validation:
    required: "{label} est obligatoire."
    null: "{label} ne peut pas valoir null."
    rejected: "{label} ne doit pas figurer dans la requête."
    unknown_key: Ce champ n’est pas autorisé.
    json: "{label} n’est pas du JSON valide."
    string: "{label} doit être du texte."
    integer: "{label} doit être un nombre entier."
    number: "{label} doit être un nombre."
    comma: "{label} ne doit pas contenir de virgule. Utilisez un point, comme dans 1234.5."
    too_large: "{label} comporte trop de chiffres pour un enregistrement exact."
    boolean: "{label} doit valoir true ou false."
    currency: "{label} doit être un montant tel que 12.50."
    date: "{label} doit être une date valide au format {format}."
    date_time: "{label} doit être une date et une heure valides, comme 2024-01-15 10:30:00."
    time: "{label} doit être une heure telle que 14:30."
    email: "{label} doit être une adresse e-mail."
    uuid: "{label} doit être un UUID."
    uuid_version: "{label} doit être un UUID de version {version}."
    ip_address: "{label} doit être une adresse {version}."
    url: "{label} doit être une URL complète ({schemes})."
    name: "{label} ne peut contenir que des lettres, des espaces et ' - . ,"
    phone_number: "{label} doit être un numéro de téléphone."
    us_phone_number: "{label} doit être un numéro de téléphone américain, comme (202) 555-0100."
    intl_phone_number: "{label} doit être un numéro avec l’indicatif du pays, comme +49 89 1234567."
    ein: "{label} doit être un EIN au format 12-3456789."
    upc: "{label} doit être un UPC de 12 chiffres avec une clé de contrôle correcte."
    base64: "{label} doit être du base64 avec remplissage."
    image: "{label} doit être une image, en base64 ou en URI de données."
    file: "{label} doit être un fichier envoyé."
    array: "{label} doit être une liste."
    object: "{label} doit être un objet."
    instance_of: "{label} doit être une instance de {class}."
    min_length: "{label} doit contenir au moins {min, plural, one {# caractère} other {# caractères}}."
    max_length: "{label} doit contenir au plus {max, plural, one {# caractère} other {# caractères}}."
    min_items: "{label} doit contenir au moins {min, plural, one {# élément} other {# éléments}}."
    max_items: "{label} doit contenir au plus {max, plural, one {# élément} other {# éléments}}."
    min: "{label} doit valoir au moins {min}."
    max: "{label} doit valoir au plus {max}."
    earliest: "{label} ne doit pas précéder {min}."
    latest: "{label} ne doit pas dépasser {max}."
    precision: "{label} doit avoir au plus {precision, plural, one {# décimale} other {# décimales}}."
    enum: "{label} doit être l’une de ces valeurs : {values}."
    not_in: "{label} ne doit pas être {value}."
    references: "{label} doit être l’un des choix proposés."
    pattern: "{label} n’a pas le format attendu."
    max_size: "{label} ne doit pas dépasser {max}."
    file_type: "{label} doit être de type {types}, mais son contenu est {type}."
    cast: La conversion de {label} a échoué.
    custom: "{label} n’est pas valide."
    max_depth: La saisie dépasse la limite de {max, number} niveaux d’imbrication.
    max_array_length: "{label} dépasse la limite de {max, number} éléments."
    max_values: La saisie dépasse la limite de {max, number} valeurs.
    max_errors: Il y a plus de {max, number} erreurs ; les autres ne sont pas affichées.
    taken: "{label} existe déjà."
    header_required: L’en-tête {label} est obligatoire.
    header_enum: "L’en-tête {label} doit être l’une de ces valeurs : {values}."
    header_wrong: L’en-tête {label} a une valeur incorrecte.
    input: La saisie
    this_field: Ce champ
    each_item: Chaque élément de {label}

  forms:
    submit: Envoyer
    yes: Oui
    no: Non
    correct: Veuillez corriger les champs signalés.
    send_again: Renvoyez le formulaire pour remplacer ces modifications par les vôtres.

  pagination:
    label: Pages
    previous: Précédent
    next: Suivant

  errors:
    invalid_request: La requête n’est pas valide.
    request_id: Requête {id}
    no_page: Cette page n’existe pas.
    not_found: L’élément est introuvable.
    not_allowed: Vous n’avez pas l’autorisation de faire cela.
    unique: Un tel élément existe déjà{count, plural, =0 {} other { ({labels})}}.
    reference: L’élément renvoie à un autre qui n’existe pas, ou d’autres y renvoient encore.
    restricted: L’élément ne peut pas être supprimé tant que d’autres en dépendent.
    version_conflict: Quelqu’un d’autre a modifié cet élément entre-temps.
    invalid_value: "{label} a une valeur qui ne peut pas être enregistrée."
    refused_value: Une valeur est absente, incorrecte ou trop grande pour être enregistrée.
    invalid_query: Les critères de recherche, de tri ou de pagination ne sont pas valides.
    rate_limited: Trop de requêtes. Réessayez dans {seconds, plural, one {# seconde} other {# secondes}}.
    csrf: Le jeton CSRF est absent ou périmé. Rechargez la page.
    cross_site: Cette requête provient d’un autre site.
    method: Ce chemin accepte {allow}, mais pas {method}.
    not_acceptable: Cette ressource est disponible en {types}.
    host: L’en-tête Host ne désigne pas un hôte valide.
    max_url_length: L’URL dépasse {limit, number} caractères.
    max_body_size: Le contenu dépasse {limit, number} octets.
    max_upload_size: Les fichiers envoyés dépassent {limit, number} octets.
    max_files: La requête contient plus de {limit, plural, one {# fichier} other {# fichiers}}.
    max_fields: La requête contient plus de {limit, number} champs.
    max_depth: La saisie a plus de {limit, number} niveaux d’imbrication.
    max_array_length: Une liste contient plus de {limit, number} éléments.
    max_values: La saisie contient plus de {limit, number} valeurs.
    json: Le contenu n’est pas du JSON valide.
    json_object: Le contenu doit être un objet JSON.
    content_type: Envoyez du JSON ou un formulaire, et indiquez-le dans Content-Type.
    compressed: Le contenu compressé n’est pas pris en charge. Envoyez-le sans Content-Encoding.
    charset: Le jeu de caractères {charset} n’est pas pris en charge. Envoyez de l’UTF-8.
    encoding: La saisie n’est pas valide en {charset}.
    boundary: Le Content-Type n’indique pas de délimiteur multipart valide.
    nameless_part: Une partie du contenu multipart n’a pas de nom.
    field_conflict: Le champ {field} est donné à la fois comme valeur et comme groupe de champs.
    proto_key: La saisie ne peut pas avoir de clé nommée __proto__.
    cut_short: Le contenu est arrivé incomplet.

  statuses:
    400: Requête incorrecte
    401: Authentification requise
    402: Paiement requis
    403: Accès refusé
    404: Introuvable
    405: Méthode non autorisée
    406: Format non disponible
    408: Délai dépassé
    409: Conflit
    410: Ressource supprimée
    412: Condition préalable non remplie
    413: Contenu trop volumineux
    414: Adresse trop longue
    415: Format non pris en charge
    416: Plage non disponible
    422: Contenu impossible à traiter
    429: Trop de requêtes
    500: Erreur interne du serveur
    501: Non implémenté
    502: Passerelle incorrecte
    503: Service indisponible
    504: La passerelle ne répond pas

  # Generators copy these into the application's locale files.
  generated:
    common:
      yes: Oui
      no: Non
      cancel: Annuler
      edit: Modifier
      save: Enregistrer les modifications
    scaffold:
      new: Nouvel élément
      create: Créer l’élément
      edit: Modifier l’élément
      delete: Supprimer cet élément
      all: Tous les éléments
      empty: Il n’y a pas encore d’élément.
      created: L’élément a été créé.
      updated: L’élément a été modifié.
      deleted: L’élément a été supprimé.
    auth:
      sign_in: Se connecter
      sign_up: S’inscrire
      sign_out: Se déconnecter
      create_account: Créer un compte
      new_here: Première visite ?
      have_account: Vous avez déjà un compte ?
      welcome: Bienvenue, {name}.
      welcome_back: Bon retour, {name}.
      signed_out: Votre session est fermée.
      sign_in_first: Veuillez d’abord vous connecter.
      wrong: L’adresse e-mail ou le mot de passe est incorrect.
      name: Nom
      email: E-mail
      password: Mot de passe
      password_hint: Au moins 12 caractères.
    mail:
      greeting: Bonjour {name},
      body: Écrivez votre message ici.
