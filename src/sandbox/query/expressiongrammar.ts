import { EmbeddedActionsParser, type ParserMethod, type TokenType } from 'chevrotain';

import type { UnaryOperator } from '../values/operators';
import type { Expression, IProperty, IQuery } from './ast';
import {
  constantOf,
  groupOperators,
  identifierOf,
  literal,
  numberOf,
  textOf,
  type Link
} from './builders';
import {
  Connective,
  Constant,
  Identifier,
  Infix,
  Keyword,
  NumberLiteral,
  Parameter,
  Prefix,
  Sign,
  StringLiteral,
  TOKENS
} from './tokens';

export type Rule<T> = ParserMethod<[], T>;

/**
 * The grammar of expressions. Chevrotain first runs each rule on dummy tokens to learn its shape, so work that
 * depends on real ones is wrapped in `ACTION`.
 */
export abstract class ExpressionGrammar extends EmbeddedActionsParser {
  constructor() {
    // With one token of lookahead, an error points at the very token that is wrong.
    super(TOKENS, { maxLookahead: 1 });
  }

  abstract readonly query: Rule<IQuery>;

  protected readonly expression: Rule<Expression> = this.RULE('expression', () => {
    const test = this._operators(Connective, this._negation);
    const conditional = this.OPTION((): Expression => {
      this.CONSUME(Sign.Question);
      const whenTrue = this.SUBRULE2(this.expression);
      this.CONSUME(Sign.Colon);
      return { kind: 'conditional', test, whenTrue, otherwise: this.SUBRULE3(this.expression) };
    });
    return conditional ?? test;
  });

  private readonly _negation: Rule<Expression> = this.RULE('negation', () =>
    this.either<Expression>(
      () => {
        this.CONSUME(Keyword.Not);
        return { kind: 'unary', operator: 'NOT', operand: this.SUBRULE(this._negation) };
      },
      () => this.SUBRULE(this._predicate)
    )
  );

  private readonly _predicate: Rule<Expression> = this.RULE('predicate', () => {
    const operand = this.SUBRULE(this._binary);
    const predicate = this.OPTION((): Expression => {
      const negated = this.OPTION1(() => this.CONSUME(Keyword.Not));
      const test = this.either<Expression>(
        () => {
          this.CONSUME(Keyword.In);
          this.CONSUME(Sign.OpenParen);
          const list = this.oneOrMore(this.expression);
          this.CONSUME(Sign.CloseParen);
          return { kind: 'in', operand, list };
        },
        () => {
          this.CONSUME(Keyword.Between);
          const low = this.SUBRULE1(this._binary);
          this.CONSUME(Keyword.And);
          return { kind: 'between', operand, low, high: this.SUBRULE2(this._binary) };
        },
        () => {
          this.CONSUME(Keyword.Like);
          const pattern = this.SUBRULE3(this._binary);
          const escape = this.OPTION2(() => {
            this.CONSUME(Keyword.Escape);
            return this.SUBRULE(this._primary);
          });
          return { kind: 'like', operand, pattern, escape };
        }
      );
      return negated ? { kind: 'unary', operator: 'NOT', operand: test } : test;
    });
    return predicate ?? operand;
  });

  private readonly _binary: Rule<Expression> = this.RULE('binary', () =>
    this._operators(Infix, this._unary)
  );

  private readonly _unary: Rule<Expression> = this.RULE('unary', () =>
    this.either<Expression>(
      () => {
        const operator = this.CONSUME(Prefix).image as UnaryOperator;
        return { kind: 'unary', operator, operand: this.SUBRULE(this._unary) };
      },
      () => {
        let target = this.SUBRULE(this._primary);
        this.MANY(() => {
          target = { kind: 'member', target, key: this.SUBRULE(this.memberKey) };
        });
        return target;
      }
    )
  );

  protected readonly memberKey: Rule<Expression> = this.RULE('memberKey', () =>
    this.either(
      () => {
        this.CONSUME(Sign.Dot);
        return literal(this.CONSUME(Identifier).image);
      },
      () => this.within(Sign.OpenBracket, Sign.CloseBracket, () => this.SUBRULE(this.expression))
    )
  );

  private readonly _primary: Rule<Expression> = this.RULE('primary', () =>
    this.either<Expression>(
      () => this.SUBRULE(this.numberOrParameter),
      () => literal(this.SUBRULE(this._text)),
      () => constantOf(this.CONSUME(Constant)),
      () => this.SUBRULE(this._nameOrCall),
      () => this.SUBRULE(this._parenthesized),
      () => this.SUBRULE(this._existsOrArray),
      () => ({
        kind: 'array',
        elements: this.within(Sign.OpenBracket, Sign.CloseBracket, () => this.SUBRULE(this._list))
      }),
      () => ({
        kind: 'object',
        properties:
          this.within(Sign.OpenBrace, Sign.CloseBrace, () =>
            this.OPTION(() => this.oneOrMore(this._property))
          ) ?? []
      })
    )
  );

  private readonly _parenthesized: Rule<Expression> = this.RULE('parenthesized', () =>
    this.within(Sign.OpenParen, Sign.CloseParen, () =>
      this.either<Expression>(
        () => ({ kind: 'subquery', form: 'scalar', query: this.SUBRULE(this.query) }),
        () => this.SUBRULE(this.expression)
      )
    )
  );

  private readonly _existsOrArray: Rule<Expression> = this.RULE('existsOrArray', (): Expression => {
    const { tokenType } = this.either(
      () => this.CONSUME(Keyword.Exists),
      () => this.CONSUME(Keyword.Array)
    );
    const query = this.within(Sign.OpenParen, Sign.CloseParen, () => this.SUBRULE(this.query));
    return { kind: 'subquery', form: tokenType === Keyword.Exists ? 'EXISTS' : 'ARRAY', query };
  });

  private readonly _nameOrCall: Rule<Expression> = this.RULE('nameOrCall', (): Expression => {
    const name = this.CONSUME(Identifier).image;
    const args = this.OPTION(() =>
      this.within(Sign.OpenParen, Sign.CloseParen, () => this.SUBRULE(this._list))
    );
    return args ? { kind: 'call', name: name.toUpperCase(), args } : identifierOf(name);
  });

  private readonly _list: Rule<Expression[]> = this.RULE(
    'list',
    () => this.OPTION(() => this.oneOrMore(this.expression)) ?? []
  );

  private readonly _property: Rule<IProperty> = this.RULE('property', () => {
    const name = this.either(
      () => this.CONSUME(Identifier).image,
      () => this.SUBRULE(this._text)
    );
    this.CONSUME(Sign.Colon);
    return { name, value: this.SUBRULE(this.expression) };
  });

  protected readonly numberOrParameter: Rule<Expression> = this.RULE('numberOrParameter', () =>
    this.either<Expression>(
      () => numberOf(this.CONSUME(NumberLiteral)),
      () => ({ kind: 'parameter', name: this.CONSUME(Parameter).image })
    )
  );

  private readonly _text: Rule<string> = this.RULE('text', () => {
    const token = this.CONSUME(StringLiteral);
    return this.ACTION(() => textOf(token));
  });

  protected either<T>(...alternatives: (() => T)[]): T {
    return this.OR(alternatives.map(ALT => ({ ALT })));
  }

  protected within<T>(open: TokenType, close: TokenType, content: () => T): T {
    this.CONSUME(open);
    const result = content();
    this.CONSUME(close);
    return result;
  }

  protected oneOrMore<T>(rule: Rule<T>): T[] {
    const results: T[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Sign.Comma, DEF: () => results.push(this.SUBRULE9(rule)) });
    return results;
  }

  private _operators(operator: TokenType, operand: Rule<Expression>): Expression {
    const first = this.SUBRULE(operand);
    const links: Link[] = [];
    this.MANY(() => links.push([this.CONSUME(operator), this.SUBRULE1(operand)]));
    return links.length > 0 ? this.ACTION(() => groupOperators(first, links)) : first;
  }
}
