# The framework's words in German. They are model-translated, and no native speaker has reviewed them.
# The same key in an application's locale file takes the place of one here.
neuron:
  validation:
    required: "{label} ist erforderlich."
    null: "{label} darf nicht null sein."
    rejected: "{label} darf nicht angegeben werden."
    unknown_key: Dieses Feld ist nicht erlaubt.
    json: "{label} ist kein gültiges JSON."
    string: "{label} muss ein Text sein."
    integer: "{label} muss eine ganze Zahl sein."
    number: "{label} muss eine Zahl sein."
    comma: "{label} darf kein Komma enthalten. Verwenden Sie einen Punkt, wie in 1234.5."
    too_large: "{label} hat zu viele Stellen, um genau gespeichert zu werden."
    boolean: "{label} muss true oder false sein."
    currency: "{label} muss ein Betrag wie 12.50 sein."
    date: "{label} muss ein gültiges Datum im Format {format} sein."
    date_time: "{label} muss ein gültiges Datum mit Uhrzeit sein, etwa 2024-01-15 10:30:00."
    time: "{label} muss eine Uhrzeit wie 14:30 sein."
    email: "{label} muss eine E-Mail-Adresse sein."
    uuid: "{label} muss eine UUID sein."
    uuid_version: "{label} muss eine UUID der Version {version} sein."
    ip_address: "{label} muss eine {version}-Adresse sein."
    url: "{label} muss eine vollständige URL sein ({schemes})."
    name: "{label} darf nur Buchstaben, Leerzeichen und ' - . , enthalten."
    phone_number: "{label} muss eine Telefonnummer sein."
    us_phone_number: "{label} muss eine US-Telefonnummer sein, etwa (202) 555-0100."
    intl_phone_number: "{label} muss eine Telefonnummer mit Ländervorwahl sein, etwa +49 89 1234567."
    ein: "{label} muss eine EIN im Format 12-3456789 sein."
    upc: "{label} muss ein UPC aus 12 Ziffern mit richtiger Prüfziffer sein."
    base64: "{label} muss Base64 mit Füllzeichen sein."
    image: "{label} muss ein Bild sein, in Base64 oder als Data-URI."
    file: "{label} muss eine hochgeladene Datei sein."
    array: "{label} muss eine Liste sein."
    object: "{label} muss ein Objekt sein."
    instance_of: "{label} muss eine Instanz von {class} sein."
    min_length: "{label} muss mindestens {min, number} Zeichen lang sein."
    max_length: "{label} darf höchstens {max, number} Zeichen lang sein."
    min_items: "{label} muss mindestens {min, plural, one {# Eintrag} other {# Einträge}} haben."
    max_items: "{label} darf höchstens {max, plural, one {# Eintrag} other {# Einträge}} haben."
    min: "{label} muss mindestens {min} sein."
    max: "{label} darf höchstens {max} sein."
    earliest: "{label} darf nicht vor {min} liegen."
    latest: "{label} darf nicht nach {max} liegen."
    precision: "{label} darf höchstens {precision, plural, one {# Nachkommastelle} other {# Nachkommastellen}} haben."
    enum: "{label} muss einer dieser Werte sein: {values}."
    not_in: "{label} darf nicht {value} sein."
    references: "{label} muss eine der angebotenen Möglichkeiten sein."
    pattern: "{label} hat nicht das erwartete Format."
    max_size: "{label} darf höchstens {max} groß sein."
    file_type: "{label} muss vom Typ {types} sein, der Inhalt ist aber {type}."
    cast: "{label} konnte nicht umgewandelt werden."
    custom: "{label} ist ungültig."
    max_depth: Die Eingabe ist tiefer als {max, number} Ebenen verschachtelt.
    max_array_length: "{label} hat mehr als {max, number} Einträge."
    max_values: Die Eingabe hat mehr als {max, number} Werte.
    max_errors: Es gibt mehr als {max, number} Fehler; die übrigen sind nicht aufgeführt.
    taken: "{label} ist bereits vergeben."
    header_required: Der Header {label} ist erforderlich.
    header_enum: "Der Header {label} muss einer dieser Werte sein: {values}."
    header_wrong: Der Header {label} hat einen falschen Wert.
    input: Die Eingabe
    this_field: Dieses Feld
    each_item: Jeder Eintrag von {label}

  forms:
    submit: Absenden
    yes: Ja
    no: Nein
    correct: Bitte korrigieren Sie die markierten Felder.
    send_again: Senden Sie das Formular erneut, um diese Änderungen durch Ihre zu ersetzen.

  pagination:
    label: Seiten
    previous: Zurück
    next: Weiter

  errors:
    invalid_request: Die Anfrage ist ungültig.
    request_id: Anfrage {id}
    no_page: Diese Seite gibt es nicht.
    not_found: Der Eintrag wurde nicht gefunden.
    not_allowed: Dazu sind Sie nicht berechtigt.
    unique: Ein solcher Eintrag ist bereits vorhanden{count, plural, =0 {} other { ({labels})}}.
    reference: Der Eintrag verweist auf einen, den es nicht gibt, oder andere verweisen noch auf ihn.
    restricted: Der Eintrag kann nicht gelöscht werden, solange andere zu ihm gehören.
    version_conflict: Jemand anderes hat diesen Eintrag inzwischen geändert.
    invalid_value: "{label} hat einen Wert, der nicht gespeichert werden kann."
    refused_value: Ein Wert fehlt, ist fehlerhaft oder zu groß, um gespeichert zu werden.
    invalid_query: Die Angaben zum Suchen, Sortieren oder Blättern sind ungültig.
    rate_limited: Zu viele Anfragen. Versuchen Sie es in {seconds, plural, one {# Sekunde} other {# Sekunden}} erneut.
    csrf: Das CSRF-Token fehlt oder ist abgelaufen. Laden Sie die Seite neu.
    cross_site: Diese Anfrage kam von einer fremden Website.
    method: Dieser Pfad nimmt {allow} an, aber nicht {method}.
    not_acceptable: Diese Ressource gibt es als {types}.
    host: Der Header Host nennt keinen gültigen Host.
    max_url_length: Die URL ist länger als {limit, number} Zeichen.
    max_body_size: Der Inhalt ist größer als {limit, number} Byte.
    max_upload_size: Die hochgeladenen Dateien sind größer als {limit, number} Byte.
    max_files: Die Anfrage hat mehr als {limit, plural, one {# Datei} other {# Dateien}}.
    max_fields: Die Anfrage hat mehr als {limit, number} Felder.
    max_depth: Die Eingabe ist tiefer als {limit, number} Ebenen verschachtelt.
    max_array_length: Eine Liste hat mehr als {limit, number} Einträge.
    max_values: Die Eingabe hat mehr als {limit, number} Werte.
    json: Der Inhalt ist kein gültiges JSON.
    json_object: Der Inhalt muss ein JSON-Objekt sein.
    content_type: Senden Sie JSON oder ein Formular, und nennen Sie es in Content-Type.
    compressed: Komprimierte Inhalte werden nicht unterstützt. Senden Sie ohne Content-Encoding.
    charset: Der Zeichensatz {charset} wird nicht unterstützt. Senden Sie UTF-8.
    encoding: Die Eingabe ist kein gültiges {charset}.
    boundary: Der Content-Type nennt keine gültige Multipart-Grenze.
    nameless_part: Ein Teil des Multipart-Inhalts hat keinen Namen.
    field_conflict: Das Feld {field} ist zugleich als Wert und als Gruppe von Feldern angegeben.
    proto_key: Die Eingabe darf keinen Schlüssel namens __proto__ haben.
    cut_short: Der Inhalt kam unvollständig an.

  statuses:
    400: Ungültige Anfrage
    401: Nicht angemeldet
    402: Zahlung erforderlich
    403: Zugriff verweigert
    404: Nicht gefunden
    405: Methode nicht erlaubt
    406: Format nicht verfügbar
    408: Zeit überschritten
    409: Konflikt
    410: Nicht mehr vorhanden
    412: Vorbedingung nicht erfüllt
    413: Inhalt zu groß
    414: Adresse zu lang
    415: Format nicht unterstützt
    416: Bereich nicht verfügbar
    422: Eingabe nicht verarbeitbar
    429: Zu viele Anfragen
    500: Interner Serverfehler
    501: Nicht implementiert
    502: Fehlerhaftes Gateway
    503: Dienst nicht verfügbar
    504: Gateway antwortet nicht

  # Generators copy these into the application's locale files.
  generated:
    common:
      yes: Ja
      no: Nein
      cancel: Abbrechen
      edit: Bearbeiten
      save: Änderungen speichern
    scaffold:
      new: Neuer Eintrag
      create: Eintrag anlegen
      edit: Eintrag bearbeiten
      delete: Diesen Eintrag löschen
      all: Alle Einträge
      empty: Es gibt noch keine Einträge.
      created: Der Eintrag wurde angelegt.
      updated: Der Eintrag wurde geändert.
      deleted: Der Eintrag wurde gelöscht.
    auth:
      sign_in: Anmelden
      sign_up: Registrieren
      sign_out: Abmelden
      create_account: Konto anlegen
      new_here: Neu hier?
      have_account: Sie haben schon ein Konto?
      welcome: Willkommen, {name}.
      welcome_back: Willkommen zurück, {name}.
      signed_out: Sie sind abgemeldet.
      sign_in_first: Bitte melden Sie sich zuerst an.
      wrong: Die E-Mail-Adresse oder das Passwort ist falsch.
      name: Name
      email: E-Mail
      password: Passwort
      password_hint: Mindestens 12 Zeichen.
    mail:
      greeting: Hallo {name},
      body: Schreiben Sie hier Ihre Nachricht.
